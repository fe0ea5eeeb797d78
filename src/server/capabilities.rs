//! The handshake: what the editor can do, and what the server offers.

use lsp_server::Request;
use lsp_types::notification::{DidChangeWatchedFiles, Notification as _};
use lsp_types::request::{Initialize, RegisterCapability, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, OneOf, PositionEncodingKind, Registration,
    RegistrationParams, RenameOptions, SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities,
    ServerInfo, SignatureHelpOptions, TextDocumentSyncKind, TextDocumentSyncOptions, Uri, WorkspaceFolder,
    WorkspaceFoldersServerCapabilities, WorkspaceServerCapabilities,
};
use serde_json::{Value, from_value, json};

use super::lines::Unit;
use super::{Answer, Server, Stage, invalid, tokens};

#[derive(Default)]
pub(super) struct Client {
    pub(super) unit: Unit,
    watches_files: bool,
}

const WATCHED: &str = "**/{*.xq,*.xqm,*.xql,*.xqy,*.xqu,*.xquery,*.xqi,*.xqlib,*.xqx,xqx.toml,.gitignore}";

impl Server {
    /// Reads its four parameters one by one: the code that reads all of `InitializeParams` takes 300 KB.
    pub(super) fn initialize(&mut self, params: &Value) -> Answer<Value> {
        let part = |pointer| params.pointer(pointer).cloned().unwrap_or_default();
        let invalid = |fault| invalid(Initialize::METHOD, &fault);
        let encodings: Option<Vec<PositionEncodingKind>> =
            from_value(part("/capabilities/general/positionEncodings")).map_err(invalid)?;
        let folders: Option<Vec<WorkspaceFolder>> = from_value(part("/workspaceFolders")).map_err(invalid)?;
        // Some editors name no other folder.
        let root: Option<Uri> = from_value(part("/rootUri")).map_err(invalid)?;
        self.client = Client {
            unit: if encodings.is_some_and(|all| all.contains(&PositionEncodingKind::UTF8)) {
                Unit::Utf8
            } else {
                Unit::Utf16
            },
            watches_files: part("/capabilities/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
        };
        let folders = folders.into_iter().flatten().map(|folder| folder.uri).chain(root);
        self.project.roots = folders.map(|uri| self.project.path_of(&uri)).collect();
        self.stage = Stage::Running;
        let server_info = ServerInfo { name: "xqx".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(json!(InitializeResult { capabilities: offered(self.client.unit), server_info: Some(server_info) }))
    }

    pub(super) fn ask_to_watch_files(&mut self) {
        if std::mem::take(&mut self.client.watches_files) {
            let (id, method) = ("watch".to_owned(), DidChangeWatchedFiles::METHOD.to_owned());
            let register_options = Some(json!({ "watchers": [{ "globPattern": WATCHED }] }));
            let params =
                RegistrationParams { registrations: vec![Registration { id: id.clone(), method, register_options }] };
            self.outbox.push(Request::new(id.into(), RegisterCapability::METHOD.to_owned(), params).into());
        }
    }
}

fn offered(unit: Unit) -> ServerCapabilities {
    let characters = |all: &str| Some(all.chars().map(String::from).collect());
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    let actions = CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    ServerCapabilities {
        position_encoding: Some(if unit == Unit::Utf8 {
            PositionEncodingKind::UTF8
        } else {
            PositionEncodingKind::UTF16
        }),
        text_document_sync: Some(sync.into()),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        hover_provider: Some(true.into()),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            ..Default::default()
        }),
        completion_provider: Some(CompletionOptions { trigger_characters: characters("$:"), ..Default::default() }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(
            SemanticTokensOptions { legend: tokens::legend(), full, ..Default::default() }.into(),
        ),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(actions.into()),
        ..Default::default()
    }
}
