//! Puts changes into the form that the client can apply.

use tower_lsp::lsp_types::*;

use crate::session::Context;
use crate::uri;

impl Context<'_> {
    pub(super) fn text_edits(&self, edits: Vec<homing_syntax::TextEdit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text)).collect()
    }

    /// Carries the version where it can, so that the client refuses to apply it to another text.
    pub(super) fn workspace_edit(&self, edits: Vec<homing_syntax::TextEdit>) -> WorkspaceEdit {
        let (uri, edits) = (self.revision.uri.clone(), self.text_edits(edits));
        if !self.peer.support.versioned_edits {
            return WorkspaceEdit::new([(uri, edits)].into());
        }
        let edit = document_edit(uri, Some(self.revision.version), edits);
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }

    /// Where a new file can go: beside the document, under a name that is free.
    pub(super) fn new_file(&self, extension: &str) -> Option<Url> {
        const MAX_NAMES_TRIED: usize = 100;
        let support = &self.peer.support;
        let document = Url::parse(&uri::as_received(&self.revision.uri)).ok();
        let document = document
            .filter(|it| it.scheme() == "file" && support.versioned_edits && support.create_file)?;
        let path = document.to_file_path().ok()?;
        let numbered =
            (2..MAX_NAMES_TRIED).map(|number| path.with_extension(format!("{number}.{extension}")));
        let mut candidates = std::iter::once(path.with_extension(extension)).chain(numbered);
        Url::from_file_path(candidates.find(|it| *it != path && it.symlink_metadata().is_err())?)
            .ok()
    }
}

/// The client refuses this if the file has appeared meanwhile.
pub(super) fn create_file(uri: Url, text: String) -> WorkspaceEdit {
    let create = CreateFile { uri: uri.clone(), options: None, annotation_id: None };
    let fill = document_edit(uri, None, vec![TextEdit::new(Range::default(), text)]);
    let steps = vec![
        DocumentChangeOperation::Op(ResourceOp::Create(create)),
        DocumentChangeOperation::Edit(fill),
    ];
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(steps)),
        ..Default::default()
    }
}

fn document_edit(uri: Url, version: Option<i32>, edits: Vec<TextEdit>) -> TextDocumentEdit {
    TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    }
}
