"""The live loop in pytest-lsp, which also checks answers against its announced capabilities."""

import asyncio
import os

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.workspace import TextDocument
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

URI = "file:///twins.fsm"
TWINS = '"😀" -- flip / same -> right\nright -- flip / same -> "😀"\n'
DOCUMENT = types.TextDocumentIdentifier(URI)

pytestmark = pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"],
    config=ClientServerConfig(server_command=[os.environ["HOMING_BIN"], "lsp"]),
)
async def client(request, lsp_client: LanguageClient):
    capabilities = client_capabilities(request.param)
    if capabilities.general:
        capabilities.general.position_encodings = None
    options = {"documentation": "file:///diagnostics.md"}
    await lsp_client.initialize_session(
        types.InitializeParams(capabilities, initialization_options=options)
    )
    yield
    await lsp_client.shutdown_session()


class Editor:
    def __init__(self, client):
        self.client = client
        self.document = TextDocument(URI, TWINS, version=1)

    async def open(self):
        published = self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        item = types.TextDocumentItem(URI, "fsm", 1, TWINS)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.diagnostics(published)

    async def apply(self, edits):
        published = self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        last_first = sorted(edits, key=lambda edit: edit.range.start)[::-1]
        changes = [
            types.TextDocumentContentChangePartial(edit.range, edit.new_text) for edit in last_first
        ]
        for change in changes:
            self.document.apply_change(change)
        self.document.version += 1
        document = types.VersionedTextDocumentIdentifier(version=self.document.version, uri=URI)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))
        return await self.diagnostics(published)

    async def diagnostics(self, published):
        params = await asyncio.wait_for(published, 120)
        assert params.version == self.document.version
        return list(params.diagnostics)


def on_first_line(start, end):
    return types.Range(types.Position(0, start), types.Position(0, end))


@pytest.mark.asyncio
async def test_live_loop(client: LanguageClient):
    editor = Editor(client)
    same, right = on_first_line(15, 19), on_first_line(23, 28)

    (pair,) = await editor.open()
    assert pair.code == "non-homing-pair"
    assert pair.data["states"] == ["😀", "right"]

    assert await editor.apply([types.TextEdit(same, "else")]) == []

    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, right.start))
    assert hover.range == right
    assert "right" in hover.contents.value

    completions = await client.text_document_completion_async(
        types.CompletionParams(DOCUMENT, same.start)
    )
    assert "same" in [item.label for item in completions.items]

    params = types.CodeActionParams(DOCUMENT, right, types.CodeActionContext([]))
    actions = await client.text_document_code_action_async(params)
    action = next(action for action in actions if action.title.startswith("Insert homing test"))
    edit = action.edit or (await client.code_action_resolve_async(action)).edit
    edits = edit.document_changes[0].edits if edit.document_changes else edit.changes[URI]
    assert await editor.apply(edits) == []
    assert "flip / else => right" in editor.document.source

    codes = [diagnostic.code for diagnostic in await editor.apply([types.TextEdit(same, "same")])]
    assert sorted(codes) == ["invalid-test", "non-homing-pair"]
