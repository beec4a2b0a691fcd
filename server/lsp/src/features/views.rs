//! The `homing/*` requests, which docs/protocol.md describes.

use homing_ide::views::{self, Request, Visitor};
use homing_report::Snapshot;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};
use tower_lsp::{LanguageServer, LspServiceBuilder};

use crate::errors;
use crate::session::{Context, HasSession};

pub(crate) fn register<S: HasSession + LanguageServer>(
    builder: LspServiceBuilder<S>,
) -> LspServiceBuilder<S> {
    views::each_request(Handlers(builder)).0
}

struct Handlers<S>(LspServiceBuilder<S>);

impl<S: HasSession + LanguageServer> Visitor for Handlers<S> {
    fn visit<R: Request>(self) -> Self {
        Handlers(self.0.custom_method(R::METHOD, answer::<S, R>))
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Target {
    text_document: TextDocumentIdentifier,
}

/// A result, and the version of the document that it is for.
#[derive(Serialize)]
struct Versioned<T> {
    #[serde(flatten)]
    result: T,
    version: i32,
}

async fn answer<S: HasSession, R: Request>(
    server: &S,
    params: Value,
) -> Result<Option<Versioned<R::Response>>> {
    let (target, request) = (read::<Target>(&params)?, read::<R>(&params)?);
    let compute = move |context: &Context, snapshot: &Snapshot| {
        let position = |Position { line, character }| views::Position { line, character };
        let result = request.answer(views::Context {
            snapshot,
            range: &|span| {
                let range = context.revision.text.range(span);
                views::Range { start: position(range.start), end: position(range.end) }
            },
            offset: &|at| context.offset(Position::new(at.line, at.character)),
            cancel: context.cancel,
        });
        let version = context.revision.version;
        Ok(result.map_err(errors::from_failure)?.map(|result| Versioned { result, version }))
    };
    let session = server.session();
    let _progress = session.peer.progress(|| R::ACTIVITY.into());
    session.with_snapshot(&target.text_document.uri, compute).await
}

fn read<T: DeserializeOwned>(params: &Value) -> Result<T> {
    serde_path_to_error::deserialize(params)
        .map_err(|fault| Error::invalid_params(fault.to_string()))
}

/// Generates the extension's types from the server's, and fails if the committed file differs.
#[cfg(test)]
mod typescript {
    use std::any::TypeId;
    use std::collections::BTreeMap;
    use std::path::Path;
    use std::{env, fs};

    use homing_ide::views::{self, Request, Status, Visitor};
    use ts_rs::{Config, TS, TypeVisitor};

    use crate::features::compare::{CompareParams, Compared};
    use crate::features::runnables::Runnables;

    const FILE: &str = "../../client-vscode/src/protocol/generated.ts";
    const HOW_TO_UPDATE: &str = "UPDATE_EXPECT=1 cargo test -p homing-lsp typescript";

    #[derive(TS)]
    struct NoParams {}

    struct Module {
        config: Config,
        /// By their names in TypeScript, where all share one scope.
        declarations: BTreeMap<String, (TypeId, String)>,
        requests: String,
    }

    impl Module {
        fn request<Params: TS + 'static, Response: TS + 'static>(mut self, method: &str) -> Self {
            self.declare::<Params>();
            self.declare::<Response>();
            let (params, response) = (Params::name(&self.config), Response::name(&self.config));
            self.requests += &format!("  '{method}': [{params}, {response}];\n");
            self
        }

        fn declare<T: TS + 'static + ?Sized>(&mut self) {
            // Only types that are derived have a declaration: `Vec` and `String` have none.
            if T::output_path().is_none() {
                return;
            }
            let name = T::ident(&self.config);
            let text =
                format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
            match self.declarations.insert(name.clone(), (TypeId::of::<T>(), text)) {
                Some((earlier, _)) => {
                    assert_eq!(earlier, TypeId::of::<T>(), "two types are {name}")
                }
                None => T::visit_dependencies(self),
            }
        }

        fn text(&self) -> String {
            let declarations = self.declarations.values().map(|(_, text)| text.as_str());
            let text = format!(
                "// Generated from the server's types by `{HOW_TO_UPDATE}`.\n\n\
             /** Each request's parameters, less the document, and its result. */\n\
             export interface Requests {{\n{}}}\n\n{}",
                self.requests,
                declarations.collect::<Vec<_>>().join("\n"),
            );
            text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
        }
    }

    impl TypeVisitor for Module {
        fn visit<T: TS + 'static + ?Sized>(&mut self) {
            self.declare::<T>();
        }
    }

    impl Visitor for Module {
        fn visit<R: Request>(self) -> Self {
            self.request::<R, R::Response>(R::METHOD)
        }
    }

    #[test]
    fn the_extension_s_types_are_up_to_date() {
        let mut module = views::each_request(Module {
            config: Config::new().with_large_int("number"),
            declarations: BTreeMap::new(),
            requests: String::new(),
        });
        module = module.request::<NoParams, Runnables>("homing/runnables");
        module = module.request::<CompareParams, Compared>("homing/compare");
        module.declare::<Status>();

        let (path, text) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(FILE), module.text());
        if env::var_os("UPDATE_EXPECT").is_some() {
            fs::write(&path, &text).unwrap();
        }
        // Git may check the file out with Windows line endings.
        let committed = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(committed == text, "{FILE} is stale. Run `{HOW_TO_UPDATE}`");
    }
}
