//! Code actions, in the best form that the client knows.
//!
//! | The client has | It gets |
//! |---|---|
//! | `codeAction/resolve` | titles now, and the edit of the one that is chosen |
//! | action literals | titles with their edits, or with commands where deriving would take long |
//! | neither | commands, which apply their edit through `workspace/applyEdit` |
//! | not even `workspace/applyEdit` | commands that also carry their edit |

use homing_ide::{Action, ActionId, ActionKind, Change};
use homing_report::Snapshot;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, Request};
use tower_lsp::lsp_types::*;

use super::edits;
use crate::session::{Context, ResolveData, Session, Source};
use crate::{diagnostics, errors, uri};

pub(crate) const APPLY_COMMAND: &str = "homing.applyAction";
/// A lens outlives its revision, so this command names a place, and not an action.
pub(crate) const OBSERVE_COMMAND: &str = "homing.observeStates";
/// Past this many states, deriving every test in the menu could take seconds.
const MAX_STATES_DERIVED_AT_ONCE: usize = 100;

pub(crate) async fn list(
    session: &Session,
    params: CodeActionParams,
) -> Result<Option<Vec<Value>>> {
    let CodeActionParams { text_document, range, context: asked, .. } = params;
    let wants_fixes = asked.only.as_ref().is_none_or(|it| it.contains(&CodeActionKind::QUICKFIX));
    if wants_fixes && session.peer.support.action_literals {
        let fixes =
            move |context: &Context, mistakes: &Snapshot| early_fixes(context, mistakes, range);
        if let Some(fixes) = session.with_early_mistakes(&text_document.uri, fixes).await? {
            return Ok(Some(fixes));
        }
    }
    let list = move |context: &Context, snapshot: &Snapshot| {
        let mut offered = Vec::new();
        let span = context.span(range);
        let repairs = homing_ide::repair_actions(snapshot, span, context.cancel)
            .map_err(|_| Error::request_cancelled())?;
        for action in repairs.into_iter().chain(homing_ide::actions(snapshot, span)) {
            context.cancel.check().map_err(|_| Error::request_cancelled())?;
            if asked.only.as_ref().is_none_or(|only| only.iter().any(|it| is_within(&action, it))) {
                offered.extend(offer(context, snapshot, action));
            }
        }
        Ok(Some(offered))
    };
    let _progress = session.peer.progress(|| "Finding code actions".into());
    session.with_snapshot(&text_document.uri, list).await
}

/// They carry their edits, since resolving one would wait for the analysis after all.
fn early_fixes(context: &Context, mistakes: &Snapshot, range: Range) -> Result<Option<Vec<Value>>> {
    let actions = homing_ide::actions(mistakes, context.span(range)).into_iter();
    let offers = actions.filter(|action| !action.fixes.is_empty()).filter_map(|action| {
        let edit = edit(context, mistakes, &action.id).ok()?;
        Some(literal(context, mistakes, &action, json!({ "title": action.title, "edit": edit })))
    });
    Ok(Some(Vec::from_iter(offers)).filter(|offers| !offers.is_empty()))
}

pub(crate) async fn resolve(session: &Session, mut action: CodeAction) -> Result<CodeAction> {
    if let Some(data) = action.data.clone() {
        let _progress = session.peer.progress(|| action.title.clone());
        action.edit = Some(resolve_edit(session, data).await?);
    }
    Ok(action)
}

pub(crate) async fn execute(
    session: &Session,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    let mut edit = json!(match (params.command.as_str(), params.arguments.as_slice()) {
        (APPLY_COMMAND, [data]) => resolve_edit(session, data.clone()).await?,
        (OBSERVE_COMMAND, [place]) => observe_states(session, place.clone()).await?,
        _ => {
            return Err(Error::invalid_params(format!(
                "the only commands are {APPLY_COMMAND} and {OBSERVE_COMMAND}, each with one argument"
            )));
        }
    });
    uri::restore(&mut edit);
    if !session.peer.support.apply_edit {
        return Ok(Some(edit));
    }
    let answer = session.peer.ask::<ApplyEdit>(json!({ "edit": edit })).await;
    match answer.map_err(|_| Error::internal_error())?? {
        ApplyWorkspaceEditResponse { applied: true, .. } => Ok(None),
        refusal => Err(errors::failed(
            refusal.failure_reason.as_deref().unwrap_or("The editor did not apply the edit."),
        )),
    }
}

/// Fails if the document has changed since the action was listed: its edit would corrupt the text.
async fn resolve_edit(session: &Session, data: Value) -> Result<WorkspaceEdit> {
    let data = ResolveData::<ActionId>::read(data)?;
    let handle = session.documents.current(&data.uri());
    let handle = handle.filter(|it| it.generation == data.generation);
    let compute = move |context: &Context, snapshot: &Snapshot| edit(context, snapshot, &data.id);
    session.until_superseded(handle.ok_or_else(Error::content_modified)?, compute).await
}

async fn observe_states(session: &Session, place: Value) -> Result<WorkspaceEdit> {
    #[derive(serde::Deserialize)]
    struct Place {
        uri: String,
        #[serde(default)]
        position: Position,
    }
    let Place { uri, position } =
        serde_json::from_value(place).map_err(|fault| Error::invalid_params(fault.to_string()))?;
    let edit = move |source: &Source| {
        let edit = homing_ide::observe_states(source.parsed, source.offset(position));
        Ok(edit.map(|edit| source.workspace_edit(vec![edit])))
    };
    let edit = session.with_source(&uri::to_url(&uri), edit).await?;
    edit.ok_or_else(|| errors::failed("There is no diagram at this place any more."))
}

/// `workspace/applyEdit` with parameters whose URIs need not be `Url`s.
enum ApplyEdit {}

impl Request for ApplyEdit {
    type Params = Value;
    type Result = ApplyWorkspaceEditResponse;
    const METHOD: &str = ApplyWorkspaceEdit::METHOD;
}

fn kind(action: &Action) -> CodeActionKind {
    match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Refactor => CodeActionKind::REFACTOR,
    }
}

fn is_within(action: &Action, asked: &CodeActionKind) -> bool {
    *asked == CodeActionKind::EMPTY || *asked == kind(action)
}

/// `None` if this client could not carry the action out.
fn offer(context: &Context, snapshot: &Snapshot, action: Action) -> Option<Value> {
    let support = &context.peer.support;
    let mut offer = json!({ "title": action.title });
    match action.id.new_document() {
        Some(test) if support.homing && support.action_literals => {
            let mut argument = json!({ "uri": context.revision.uri });
            if let Some(test) = test {
                argument["test"] = json!(test);
            }
            let command = "homing.openAsFsm".into();
            offer["command"] =
                json!(Command::new(action.title.clone(), command, Some(vec![argument])));
        }
        _ if action.id.new_extension().is_some_and(|it| context.new_file(it).is_none()) => {
            return None;
        }
        _ if !support.action_literals => {
            offer["command"] = APPLY_COMMAND.into();
            offer["arguments"] = json!([context.resolve_data(&action.id)]);
            if !support.apply_edit {
                offer["edit"] = json!(edit(context, snapshot, &action.id).ok()?);
            }
            return Some(offer);
        }
        _ if support.action_resolve => offer["data"] = context.resolve_data(&action.id),
        _ if support.apply_edit && action.kind == ActionKind::Refactor && is_large(snapshot) => {
            let arguments = Some(vec![context.resolve_data(&action.id)]);
            offer["command"] =
                json!(Command::new(action.title.clone(), APPLY_COMMAND.into(), arguments));
        }
        _ => offer["edit"] = json!(edit(context, snapshot, &action.id).ok()?),
    }
    Some(literal(context, snapshot, &action, offer))
}

/// Adds what an action literal says besides its title and its effect.
fn literal(context: &Context, snapshot: &Snapshot, action: &Action, mut offer: Value) -> Value {
    offer["kind"] = json!(kind(action));
    if action.preferred && context.peer.support.action_preferred {
        offer["isPreferred"] = true.into();
    }
    if !action.fixes.is_empty() {
        let fixed = action.fixes.iter().map(|&index| &snapshot.diagnostics()[index]);
        offer["diagnostics"] =
            fixed.map(|it| json!(diagnostics::brief(context.peer, context.revision, it))).collect();
    }
    offer
}

fn is_large(snapshot: &Snapshot) -> bool {
    snapshot.summary().is_some_and(|summary| summary.states > MAX_STATES_DERIVED_AT_ONCE)
}

fn edit(context: &Context, snapshot: &Snapshot, id: &ActionId) -> Result<WorkspaceEdit> {
    match homing_ide::resolve_action(snapshot, id, context.cancel).map_err(errors::from_failure)? {
        Change::Edits(edits) => Ok(context.workspace_edit(edits)),
        Change::NewDocument(text) => match id.new_extension().and_then(|it| context.new_file(it)) {
            Some(uri) => Ok(edits::create_file(uri, text)),
            None => Err(errors::failed("There is no place for a new file beside this one.")),
        },
    }
}
