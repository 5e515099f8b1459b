//! What the server offers, and which request leads where.

mod actions;
pub mod backlog;
mod colours;
mod completion;
mod diagnostics;
mod document;
mod edits;
mod explain;
mod hierarchy;
mod hints;
mod hover;
pub mod names;
mod navigation;
mod outline;
mod published;
mod rename;
mod signature;
pub mod view;

use std::collections::BTreeSet;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use self::backlog::Backlog;
use self::colours::Coloured;
use self::explain::Pages;
use self::hierarchy::at_item;
use self::published::Published;
use self::view::{Cursor, View};
use crate::Kind;
use crate::failure::{Answer, Failure};
use crate::hooks::{Hooks, Layout};
use crate::node::Node;
use crate::project::documents::not_open;
use crate::project::files::Rooted;
use crate::project::workspace::Workspace;
use crate::protocol::client::{Abilities, Client};
use crate::protocol::interrupt::Interrupt;
use crate::protocol::types::field;

pub struct Features<'a> {
    hooks: &'a Hooks,
    pub abilities: Abilities,
    interrupt: &'a Interrupt,
    pub workspace: Workspace<'a>,
    capabilities: Value,
    published: Published,
    backlog: Backlog,
    coloured: Coloured,
    pages: Pages,
}

pub fn capabilities(hooks: &Hooks, abilities: Abilities) -> Value {
    const INCREMENTAL: u8 = 2;
    let declares = !hooks.declarations.is_empty();
    let resolves = declares && !hooks.uses.is_empty();
    let describes = !(hooks.descriptions.is_empty()
        && hooks.documentation.is_empty()
        && hooks.doc_comments.is_empty());
    let has_subtypes = declares && (hooks.knows_by_markers() || !hooks.supertypes.is_empty());
    let completes = !(hooks.visible.is_empty() && hooks.keywords.is_empty());
    let triggers: Vec<char> = hooks.members.iter().filter_map(|it| it.0.chars().last()).collect();
    let rename =
        if abilities.prepares_renames { json!({ "prepareProvider": true }) } else { json!(true) };
    let legend = json!({ "tokenTypes": Kind::TOKEN_TYPES, "tokenModifiers": colours::MODIFIERS });
    let mut commands = explain::commands(hooks);
    commands.extend(actions::fix_command(hooks, abilities));
    let offers = [
        ("definitionProvider", resolves, json!(true)),
        ("referencesProvider", resolves, json!(true)),
        ("documentHighlightProvider", resolves, json!(true)),
        ("renameProvider", resolves, rename),
        ("documentSymbolProvider", declares, json!(true)),
        ("workspaceSymbolProvider", declares, json!(true)),
        ("hoverProvider", describes, json!(true)),
        ("typeDefinitionProvider", !hooks.types.is_empty(), json!(true)),
        ("implementationProvider", has_subtypes || !hooks.implementations.is_empty(), json!(true)),
        ("typeHierarchyProvider", has_subtypes, json!(true)),
        (
            "callHierarchyProvider",
            resolves && (hooks.knows_by_markers() || !hooks.calls.is_empty()),
            json!(true),
        ),
        (
            "documentLinkProvider",
            (resolves && hooks.is_project()) || !hooks.links.is_empty(),
            json!({}),
        ),
        ("documentFormattingProvider", hooks.formatter.is_some(), json!(true)),
        ("inlayHintProvider", !hooks.hints.is_empty(), json!(true)),
        ("completionProvider", completes, json!({ "triggerCharacters": triggers })),
        (
            "signatureHelpProvider",
            resolves && !hooks.parameters.is_empty(),
            json!({ "triggerCharacters": ["(", ","] }),
        ),
        (
            "semanticTokensProvider",
            declares && !hooks.kinds.is_empty(),
            json!({ "legend": legend, "full": true, "range": true }),
        ),
        ("executeCommandProvider", !commands.is_empty(), json!({ "commands": commands })),
    ];
    let mut all = json!({
        "positionEncoding": abilities.encoding.name(),
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": hooks.is_project() },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "foldingRangeProvider": true,
        "codeActionProvider": actions::options(hooks, abilities),
    });
    for (name, _, options) in offers.into_iter().filter(|&(_, is_offered, _)| is_offered) {
        all[name] = options;
    }
    all
}

impl<'a> Features<'a> {
    pub fn new(
        hooks: &'a Hooks,
        abilities: Abilities,
        interrupt: &'a Interrupt,
        workspace: Workspace<'a>,
    ) -> Self {
        let (published, backlog, coloured, pages) = Default::default();
        let capabilities = capabilities(hooks, abilities);
        Features {
            hooks,
            abilities,
            interrupt,
            workspace,
            capabilities,
            published,
            backlog,
            coloured,
            pages,
        }
    }

    pub fn answer(&mut self, method: &str, params: &Value, client: &mut Client<'_>) -> Answer {
        if self.hooks.requests.iter().any(|(own, _)| own == method) {
            return self.own_request(method, params);
        }
        let has = |feature: &str| self.offers(feature);
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "definition" if has("definition") => self.definition(params),
            "references" if has("references") => {
                let with_declaration = params["context"]["includeDeclaration"] == true;
                self.searching(params, |cursor| navigation::references(cursor, with_declaration))
            }
            "typeDefinition" if has("typeDefinition") => {
                self.at_cursor(params, navigation::type_definition)
            }
            "implementation" if has("implementation") => {
                self.searching(params, |it| it.implementations())
            }
            "prepareCallHierarchy" if has("callHierarchy") => {
                self.at_cursor(params, |it| it.prepare_calls())
            }
            "prepareTypeHierarchy" if has("typeHierarchy") => {
                self.at_cursor(params, |it| it.prepare_types())
            }
            "documentLink" if has("documentLink") => self.in_file(params, document::links),
            "formatting" if has("documentFormatting") => {
                self.with_current_texts(params, |this| this.in_file(params, document::format))
            }
            "documentHighlight" if has("documentHighlight") => {
                self.at_cursor(params, navigation::highlights)
            }
            "hover" if has("hover") => self.at_cursor(params, hover::hover),
            "completion" if has("completion") => self.at_cursor(params, completion::complete),
            "signatureHelp" if has("signatureHelp") => self.at_cursor(params, signature::help),
            "prepareRename" if has("rename") => {
                self.with_current_texts(params, |this| this.at_cursor(params, rename::prepare))
            }
            "rename" if has("rename") => {
                let name = field(params, "/newName")?;
                self.with_current_texts(params, |this| this.rename(params, name))
            }
            "documentSymbol" if has("documentSymbol") => self.in_file(params, outline::symbols),
            "inlayHint" if has("inlayHint") => self.hints(params),
            "foldingRange" => self.in_file(params, outline::folds),
            "semanticTokens/full" | "semanticTokens/range" if has("semanticTokens") => {
                self.semantic_tokens(params)
            }
            "codeAction" => self.actions(params),
            _ => match method {
                "workspace/symbol" if has("workspaceSymbol") => {
                    self.workspace_symbols(field(params, "/query")?)
                }
                "callHierarchy/incomingCalls" if has("callHierarchy") => {
                    self.searching(&at_item(params), |it| it.incoming_calls())
                }
                "callHierarchy/outgoingCalls" if has("callHierarchy") => {
                    self.at_cursor(&at_item(params), |it| it.outgoing_calls())
                }
                "typeHierarchy/supertypes" if has("typeHierarchy") => {
                    self.at_cursor(&at_item(params), |it| it.supertypes())
                }
                "typeHierarchy/subtypes" if has("typeHierarchy") => {
                    self.searching(&at_item(params), |it| it.subtypes())
                }
                "workspace/executeCommand" if has("executeCommand") => self.execute(params, client),
                _ => Err(Failure::new(
                    ErrorCode::MethodNotFound,
                    format!("this server has no method `{method}`"),
                )),
            },
        }
    }

    fn offers(&self, feature: &str) -> bool {
        self.capabilities.get(format!("{feature}Provider")).is_some()
    }

    fn in_file<T>(
        &mut self,
        params: &Value,
        answer: impl for<'t> FnOnce(&View<'t>, &Rooted<'t>) -> Answer<T>,
    ) -> Answer<T> {
        self.interrupt.uncover()?;
        let uri = field(params, "/textDocument/uri")?;
        let (unit, path) = self.workspace.find(uri)?;
        unit.settle(self.interrupt)?;
        let view = View::new(self.hooks, self.interrupt, unit);
        answer(&view, &view.files.at(&path).ok_or_else(|| not_open(uri))?)
    }

    /// There is nothing at a position past the last line.
    fn at_cursor(
        &mut self,
        params: &Value,
        answer: impl FnOnce(Cursor<'_, '_>) -> Answer,
    ) -> Answer {
        let position = field(params, "/position")?;
        self.in_file(params, |view, file| match file.text.offset(position) {
            Some(offset) => answer(Cursor { view, file, offset }),
            None => Ok(Value::Null),
        })
    }

    /// For an answer that may lie in any file.
    fn searching(
        &mut self,
        params: &Value,
        answer: impl FnOnce(Cursor<'_, '_>) -> Answer,
    ) -> Answer {
        if self.hooks.is_project() {
            self.workspace.list_all();
        }
        self.at_cursor(params, answer)
    }

    /// The file that the answer leads to may have changed without a report.
    fn definition(&mut self, params: &Value) -> Answer {
        let location = self.at_cursor(params, navigation::definition)?;
        if !location["uri"].as_str().is_some_and(|uri| self.workspace.report_if_closed(uri)) {
            return Ok(location);
        }
        self.at_cursor(params, navigation::definition)
    }

    fn execute(&mut self, params: &Value, client: &mut Client<'_>) -> Answer {
        let command = field::<&str>(params, "/command")?;
        let argument = &params["arguments"][0];
        if actions::fix_command(self.hooks, self.abilities).is_some_and(|fix| fix == command) {
            self.apply_fix(argument, client)
        } else {
            self.explain(command, argument, client)
        }
    }

    fn own_request(&mut self, method: &str, params: &Value) -> Answer {
        let hooks = self.hooks.requests.iter().filter(|(own, _)| own == method);
        let answer = |innermost: Option<Node<'_>>| {
            let mut around = innermost.into_iter().flat_map(Node::and_ancestors);
            let answer =
                around.find_map(|node| hooks.clone().find_map(|(_, hook)| hook(node, params)));
            answer.unwrap_or(Ok(Value::Null)).map_err(Failure::refusal)
        };
        if !params["position"].is_null() {
            self.at_cursor(params, |cursor| answer(cursor.innermost()))
        } else if !params["textDocument"].is_null() || !self.hooks.is_project() {
            self.in_file(params, |_, file| answer(file.top))
        } else {
            self.workspace.flush();
            let unit = self.workspace.units.project();
            unit.settle(self.interrupt)?;
            answer(View::new(self.hooks, self.interrupt, unit).files.root())
        }
    }

    fn workspace_symbols(&mut self, query: &str) -> Answer {
        /// After so many files the tree is trimmed to its budget.
        const BATCH: usize = 64;
        self.workspace.list_all();
        let units = &mut self.workspace.units;
        let mut found = Vec::new();
        for (_, unit) in units.all.iter_mut().filter(|(key, _)| !units.aside.contains(*key)) {
            let paths = BTreeSet::from_iter(unit.held.keys().chain(&unit.on_disk).cloned());
            let paths = Vec::from_iter(paths);
            // A root's list is searched once for each view.
            let size = if self.hooks.layout == Layout::OnDemand { BATCH } else { usize::MAX };
            for batch in paths.chunks(size) {
                self.interrupt.uncover()?;
                unit.trim();
                unit.settle(self.interrupt)?;
                let view = View::new(self.hooks, self.interrupt, unit);
                for file in batch.iter().filter_map(|path| view.files.at(path)) {
                    found.extend(outline::matching_symbols(&view, &file, query)?);
                }
            }
        }
        Ok(found.into())
    }
}
