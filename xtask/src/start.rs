//! `cargo xtask start`: from a checkout to the fixtures open in VS Code.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, command, find_program, run};
use crate::{code_server, extension};

const CONFIGURATION: &str = "bind-addr: 127.0.0.1:0\nauth: password\n";
const FIRST_SETTINGS: &str = r#"{
  "chat.disableAIFeatures": true,
  "git.openRepositoryInParentFolders": "always",
  "remote.autoForwardPorts": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none"
}
"#;

pub(crate) fn start() -> Result<()> {
    let vsix = extension::package(&shell::build_release()?)?;
    let fixtures = shell::root().join("fixtures");
    let machine = fixtures.join("turnstile.fsm");
    if find_program("code").is_none() {
        return serve(&vsix, &fixtures, &machine);
    }
    run(command("code", ["--force", "--install-extension"]).arg(vsix))?;
    // A window that is already open would keep running the extension that it has loaded.
    run(command("code", ["--new-window"]).arg(&fixtures).arg(machine))
}

/// Runs code-server on loopback, in a profile of its own, until it is interrupted.
fn serve(vsix: &Path, folder: &Path, machine: &Path) -> Result<()> {
    let launcher = code_server::install()?;
    let profile = code_server::cache_folder()?.join("profile");
    fs::create_dir_all(profile.join("User"))?;
    fs::write(profile.join("config.yaml"), CONFIGURATION)?;
    let settings = profile.join("User/settings.json");
    if !settings.exists() {
        fs::write(settings, FIRST_SETTINGS)?;
    }
    let code = || {
        let mut code = command(&launcher, ["--user-data-dir"]);
        code.arg(&profile).arg("--config").arg(profile.join("config.yaml"));
        // These would outrank the configuration and the password, or name another VS Code.
        for name in ["PORT", "CODE_SERVER_HOST", "HASHED_PASSWORD", "VSCODE_IPC_HOOK_CLI"] {
            code.env_remove(name);
        }
        code
    };
    run(code().args(["--force", "--install-extension"]).arg(vsix))?;

    let password = new_password()?;
    let mut server = code()
        .args(["--disable-workspace-trust", "--ignore-last-opened"])
        .arg(folder)
        .env("PASSWORD", &password)
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot start code-server")?;
    let log = BufReader::new(server.stdout.take().context("code-server has no output")?);
    let mut open_machine = code();
    open_machine.arg("--reuse-window").arg(machine);
    let mut open_machine = Some(open_machine);
    for line in log.lines().map_while(Result::ok) {
        if let Some((_, address)) = line.split_once("HTTP server listening on ") {
            println!("\nVS Code is ready. Ctrl-C here stops it.\n");
            println!("  Address:  {address}\n  Password: {password}\n");
        } else if let Some(open) =
            open_machine.take_if(|_| line.contains("Launched Extension Host"))
        {
            thread::spawn(|| open_when_ready(open));
        } else if line.contains("] error ") {
            eprintln!("{line}");
        }
    }
    let status = server.wait()?;
    ensure!(status.success(), "code-server failed: {status}");
    Ok(())
}

/// code-server starts with a folder only, but can open a file in a window that is connected. It
/// refuses until the window has finished loading.
fn open_when_ready(mut open: Command) {
    const MAX_ATTEMPTS: usize = 60;
    open.stdout(Stdio::null()).stderr(Stdio::null());
    for _ in 0..MAX_ATTEMPTS {
        if open.status().is_ok_and(|status| status.success()) {
            return;
        }
        thread::sleep(Duration::from_millis(250));
    }
}

fn new_password() -> Result<String> {
    let mut bytes = [0; 16];
    File::open("/dev/urandom")?.read_exact(&mut bytes)?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}
