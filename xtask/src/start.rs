//! `cargo xtask start`: from a checkout to the fixtures open in VS Code.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;

use crate::shell::{self, command, find_program, run};
use crate::{code_server, extension};

const CONFIGURATION: &str = "bind-addr: 127.0.0.1:0\nauth: password\n";
const FIRST_SETTINGS: &str = r#"{
  "chat.disableAIFeatures": true,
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
        // These would outrank the configuration and the password.
        for name in ["PORT", "CODE_SERVER_HOST", "HASHED_PASSWORD"] {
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
    for line in log.lines().map_while(Result::ok) {
        if let Some((_, address)) = line.split_once("HTTP server listening on ") {
            println!("\nVS Code is ready. Ctrl-C here stops it.\n");
            let address = address_that_opens(address, machine);
            println!("  Address:  {address}\n  Password: {password}\n");
        } else if line.contains("] error ") {
            eprintln!("{line}");
        }
    }
    let status = server.wait()?;
    ensure!(status.success(), "code-server failed: {status}");
    Ok(())
}

/// code-server takes only a folder on its command line. A file to open goes into the address.
fn address_that_opens(address: &str, file: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-');
    let escape = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
    let uri = format!("vscode-remote://{}", escape(&file.to_string_lossy()));
    format!("{address}?payload={}", escape(&json!([["openFile", uri]]).to_string()))
}

fn new_password() -> Result<String> {
    let mut bytes = [0; 16];
    File::open("/dev/urandom")?.read_exact(&mut bytes)?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}
