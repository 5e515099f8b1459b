//! The description of a language, from which a server runs.

use std::fmt::{self, Display};
use std::io::{self, Read, Write};
use std::marker::PhantomData;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use rag_core::scopes::NameSpace;
use rag_core::{Handle, Options, Place, Syntax, Tree, Unwrap};
use serde_json::Value;

use crate::api::arguments::client_process;
use crate::file_parser::{Listed, OnDemand, Whole};
use crate::hooks::{Hooks, Layout, NameSpaceHooks, UseHook};
use crate::node::{Node, NodeType, Reader, Served};
use crate::protocol::transport;
use crate::session::Session;
use crate::{Diagnostic, Hint, Kind, Parser};

/// A language server for the language `L`. It advertises only what it has been told of.
///
/// Name the language at the start, as in `Server::<Language>::new(…)`: Rust cannot infer it.
///
/// Most methods take a handle type and a closure over such a handle:
/// `.kind::<Decl>(|decl| …)`. The type may be a struct, an enum, a variant, a group or `Node`.
/// Call a method again for further types; of two that admit a node, the first answers.
#[must_use]
pub struct Server<L: Served> {
    pub(crate) hooks: Hooks,
    language: PhantomData<fn(L) -> L>,
}

impl<L: Served> Server<L> {
    /// For a language in which each file is a tree of its own.
    ///
    /// `name` is the source of its diagnostics, and the prefix of its commands. Its files on disk
    /// end in a dot and `extension`.
    pub fn new(name: &str, extension: &str, parser: impl Parser<L, Ast = L::Ast>) -> Self {
        let file_parser = Box::new(Whole::<L, _>::new(parser));
        Server {
            hooks: Hooks::new(name, extension, file_parser, Layout::TreeForEachFile),
            language: PhantomData,
        }
    }

    /// For a language in which all files of the workspace are one tree.
    ///
    /// `empty` makes a root without children, and `files` names its list of files. The server keeps
    /// that list in the order of the paths.
    pub fn project<File: Syntax>(
        name: &str,
        extension: &str,
        parser: impl Parser<L, Ast = File>,
        empty: fn() -> L::Ast,
        files: for<'t> fn(L::Root<'t>) -> Place<Vec<File>>,
    ) -> Self {
        let file_parser = Listed::<L, _, _> { parser, empty, files };
        Server {
            hooks: Hooks::new(name, extension, Box::new(file_parser), Layout::Listed),
            language: PhantomData,
        }
    }

    /// For a language whose equations [`load`](rag_core::load) the files that they need, into one
    /// tree. The server starts from the open files alone.
    ///
    /// `empty` makes the root, which has an empty list of what the parser gives. A file outside the
    /// workspace's folders belongs to a library: navigation leads there, and no edit does.
    pub fn on_demand(
        name: &str,
        extension: &str,
        parser: impl Parser<L, Ast: Syntax> + Send + Sync,
        empty: fn() -> L::Ast,
    ) -> Self {
        let file_parser = Box::new(OnDemand::<L, _> { parser, empty });
        Server {
            hooks: Hooks::new(name, extension, file_parser, Layout::OnDemand),
            language: PhantomData,
        }
    }

    /// The options of its trees, such as a [budget](Options::budget) or loaders of your own.
    ///
    /// The server decides on tracking, and provides the loaders of files and of its [inputs](crate::inputs).
    pub fn options(mut self, options: Options) -> Self {
        self.hooks.options = options;
        self
    }

    /// Leaves files and folders out of the workspace. `is_left_out` gets their paths from the
    /// workspace's folder on, such as `vendor` or `src/generated.go`.
    ///
    /// Equations can still load such a file, which then belongs to a library.
    pub fn leave_out(
        mut self,
        is_left_out: impl Fn(&Path) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.hooks.left_out.push(Arc::new(is_left_out));
        self
    }

    /// The errors and warnings of a file that parses. `H` is the root, or in a project a file's node.
    pub fn diagnostics<H: NodeType<L>>(
        mut self,
        diagnostics: impl for<'t> Fn(H::At<'t>, &'t Tree<L>) -> Vec<Diagnostic> + 'static,
    ) -> Self {
        self.hooks.diagnostics.push(Box::new(move |node, tree| {
            Some(diagnostics(node.cast::<L, H>()?, tree.typed()))
        }));
        self
    }

    /// Like [`diagnostics`](Self::diagnostics), but in a project also for the closed files of the
    /// workspace. They are checked on all cores, whenever the server has nothing else to do.
    pub fn workspace_diagnostics<H: NodeType<L>>(
        mut self,
        diagnostics: impl for<'t> Fn(H::At<'t>, &'t Tree<L>) -> Vec<Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.hooks.workspace_diagnostics.push(Box::new(move |node, tree| {
            Some(diagnostics(node.cast::<L, H>()?, tree.typed()))
        }));
        self
    }

    /// Shows a file's other diagnostics beside its syntax errors, if the parser has given nodes.
    pub fn check_beside_syntax_errors(mut self) -> Self {
        self.hooks.checks_beside_syntax_errors = true;
        self
    }

    /// All of a name space of the scope markers. `Decl` is its enum that is marked `#[binders]`.
    ///
    /// This stands for [`declarations`](Self::declarations), [`uses`](Self::uses) and
    /// [`visible`](Self::visible). If the type of names has no `Display`, call the first two as well.
    pub fn scopes<Decl>(mut self) -> Self
    where
        Decl: for<'t> NodeType<L, At<'t>: NameSpace<'t>>,
    {
        self.hooks.declarations.push(Box::new(|node| Decl::At::declared_text(node.typed::<L>())));
        self.hooks.uses.push(UseHook {
            name: Box::new(|node| Decl::At::used_text(node.typed::<L>())),
            decl: Box::new(|node| Decl::At::declaration(node.typed::<L>()).map(Node::of)),
        });
        self.hooks.name_spaces.push(NameSpaceHooks::of::<L, Decl>());
        self.hooks.visible.push(Box::new(|node, offset| {
            let visible = visible_at::<Decl::At<'_>>(node.typed::<L>(), offset);
            visible.into_iter().map(Node::of).collect()
        }));
        self
    }

    /// The nodes that declare a name, and that name.
    pub fn declarations<H: NodeType<L>>(
        mut self,
        name: impl for<'t> Reader<H::At<'t>, String>,
    ) -> Self {
        self.hooks.declarations.push(Box::new(move |node| node.cast::<L, H>().map(&name)));
        self
    }

    /// The nodes that use a name, that name, and the declaration that it refers to.
    pub fn uses<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        name: impl for<'t> Reader<H::At<'t>, String>,
        decl: impl for<'t> Reader<H::At<'t>, Option<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.uses.push(UseHook {
            name: Box::new(move |node| node.cast::<L, H>().map(&name)),
            decl: Box::new(move |node| decl(node.cast::<L, H>()?).map(Node::of)),
        });
        self
    }

    /// The declarations that completion offers, inner ones first.
    ///
    /// `visible` gets the use at the cursor, or else the innermost `H` around the cursor. That may
    /// be a scope with nothing in it yet.
    pub fn visible<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        visible: impl for<'t> Reader<H::At<'t>, Vec<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.visible.push(Box::new(move |node, _| {
            let around = node.and_ancestors().find_map(Node::cast::<L, H>);
            around.into_iter().flat_map(&visible).map(Node::of).collect()
        }));
        self
    }

    /// The declarations that completion offers after the name of an `H` and `separator`.
    ///
    /// It works from the text, so that `shape.` needs no rule in the grammar. A separator that
    /// stands twice, as in `a..b`, is taken for another operator. If that finds none, as after `f()`,
    /// and the separator is in a use that is marked `#[within]`, the members of its scopes are offered.
    pub fn members<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        separator: &str,
        members: impl for<'t> Reader<H::At<'t>, Vec<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.members.push((
            separator.to_owned(),
            Box::new(move |node| {
                Some(members(node.cast::<L, H>()?).into_iter().map(Node::of).collect())
            }),
        ));
        self
    }

    /// The words that completion offers beside names.
    pub fn keywords(mut self, keywords: impl IntoIterator<Item: Display>) -> Self {
        self.hooks.keywords.extend(keywords.into_iter().map(|keyword| keyword.to_string()));
        self
    }

    /// What starts a comment that ends with its line. Completion and signature help keep out of it.
    pub fn line_comment(mut self, start: &str) -> Self {
        self.hooks.line_comments.push(start.to_owned());
        self
    }

    /// Where the name of a declaration or a use stands. An empty range means: not in the text.
    ///
    /// The default is the first time that it stands as a word in the node's range and outside its
    /// children, or else the first child that is spelt so. A variant that wraps a struct counts as that.
    pub fn name_range<H: NodeType<L>>(
        mut self,
        range: impl for<'t> Reader<H::At<'t>, Range<usize>>,
    ) -> Self {
        self.hooks.name_ranges.push(Box::new(move |node| node.cast::<L, H>().map(&range)));
        self
    }

    /// The text that names a node in the outline and among the workspace's symbols, or `None` to
    /// leave the node out. It need not be a declaration.
    ///
    /// By default, each declaration is listed under its name.
    pub fn symbol<H: NodeType<L>>(
        mut self,
        name: impl for<'t> Reader<H::At<'t>, Option<Range<usize>>>,
    ) -> Self {
        self.hooks.symbols.push(Box::new(move |node| node.cast::<L, H>().map(&name)));
        self
    }

    /// Whether a symbol is listed in the outline and among the workspace's symbols. By default each is.
    pub fn outline<H: NodeType<L>>(
        mut self,
        is_listed: impl for<'t> Reader<H::At<'t>, bool>,
    ) -> Self {
        self.hooks.outlined.push(Box::new(move |node| node.cast::<L, H>().map(&is_listed)));
        self
    }

    /// The node around a declaration outside which nothing can use it, if there is one: the function
    /// of a local, say. References, highlights and rename then look nowhere else.
    pub fn local<Decl: NodeType<L>, Around: NodeType<L>>(
        mut self,
        around: impl for<'t> Reader<Decl::At<'t>, Option<Around::At<'t>>>,
    ) -> Self {
        self.hooks.locals.push(Box::new(move |node| around(node.cast::<L, Decl>()?).map(Node::of)));
        self
    }

    /// The declaration of the type of a declaration or of another node, for *Go to type definition*.
    pub fn type_definition<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        decl: impl for<'t> Reader<H::At<'t>, Option<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.types.push(Box::new(move |node| decl(node.cast::<L, H>()?).map(Node::of)));
        self
    }

    /// What a type directly extends or implements. This gives the type hierarchy, and implementations.
    ///
    /// With [`scopes`](Self::scopes), the default for a type or a class is what its scope inherits.
    pub fn supertypes<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        supertypes: impl for<'t> Reader<H::At<'t>, Vec<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.supertypes.push(Box::new(move |node| {
            Some(supertypes(node.cast::<L, H>()?).into_iter().map(Node::of).collect())
        }));
        self
    }

    /// What implements a declaration.
    ///
    /// The default for a type is all its [subtypes](Self::supertypes), and for a member of one what
    /// those declare under its name.
    pub fn implementations<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        implementations: impl for<'t> Reader<H::At<'t>, Vec<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.implementations.push(Box::new(move |node| {
            Some(implementations(node.cast::<L, H>()?).into_iter().map(Node::of).collect())
        }));
        self
    }

    /// The function that a use calls, if it is a call. This gives the call hierarchy.
    ///
    /// With [`scopes`](Self::scopes), the default is that each use of a function or a method is a call.
    pub fn calls<H: NodeType<L>, Decl: NodeType<L>>(
        mut self,
        callee: impl for<'t> Reader<H::At<'t>, Option<Decl::At<'t>>>,
    ) -> Self {
        self.hooks.calls.push(Box::new(move |node| callee(node.cast::<L, H>()?).map(Node::of)));
        self
    }

    /// The file that a node names, such as an import. A relative path starts beside the node's file.
    ///
    /// In a project, a use whose declaration is a file's node is a link by itself.
    pub fn link<H: NodeType<L>>(
        mut self,
        path: impl for<'t> Reader<H::At<'t>, Option<PathBuf>>,
    ) -> Self {
        self.hooks.links.push(Box::new(move |node| node.cast::<L, H>().map(&path)));
        self
    }

    /// The text of a file as it should be laid out, from its node and its present text. A file with
    /// syntax errors is not formatted.
    pub fn format<H: NodeType<L>>(
        mut self,
        format: impl for<'t> Fn(H::At<'t>, &str) -> String + 'static,
    ) -> Self {
        self.hooks.formatter =
            Some(Box::new(move |node, text| Some(format(node.cast::<L, H>()?, text))));
        self
    }

    /// What hover shows below the [description](Self::description) of a declaration, as Markdown.
    pub fn documentation<H: NodeType<L>>(
        mut self,
        text: impl for<'t> Reader<H::At<'t>, String>,
    ) -> Self {
        self.hooks.documentation.push(Box::new(move |node| node.cast::<L, H>().map(&text)));
        self
    }

    /// What starts a doc comment. The lines of those right above a declaration are its
    /// [documentation](Self::documentation), unless it has another.
    pub fn doc_comment(mut self, start: &str) -> Self {
        self.hooks.doc_comments.push(start.to_owned());
        self
    }

    /// The label that the editor shows within the text of a node, if any.
    pub fn inlay_hints<H: NodeType<L>>(
        mut self,
        hint: impl for<'t> Reader<H::At<'t>, Option<Hint>>,
    ) -> Self {
        self.hooks.hints.push(Box::new(move |node| node.cast::<L, H>().map(&hint)));
        self
    }

    /// Answers the requests with this method, or refuses them with a reason.
    ///
    /// `answer` gets the request's parameters, and the innermost `H` around their `position` in
    /// their `textDocument`. Without a position the search starts at the file's node, and in a project
    /// without a document at the root. If there is no `H`, the result is `null`.
    pub fn request<H: NodeType<L>>(
        mut self,
        method: &str,
        answer: impl for<'t> Fn(H::At<'t>, &Value) -> Result<Value, String> + 'static,
    ) -> Self {
        self.hooks.requests.push((
            method.to_owned(),
            Box::new(move |node, params| Some(answer(node.cast::<L, H>()?, params))),
        ));
        self
    }

    /// The names that mean something by their spelling, such as Lua's `_ENV`. A rename neither
    /// gives nor takes them.
    pub fn special_names(mut self, names: impl IntoIterator<Item: Display>) -> Self {
        self.hooks.special_names.extend(names.into_iter().map(|name| name.to_string()));
        self
    }

    /// What a declaration declares. This turns semantic tokens on.
    pub fn kind<H: NodeType<L>>(mut self, kind: impl for<'t> Reader<H::At<'t>, Kind>) -> Self {
        self.hooks.kinds.push(Box::new(move |node| node.cast::<L, H>().map(&kind)));
        self
    }

    /// What hover shows, as code: for a name that of its declaration, and else the innermost node's.
    pub fn description<H: NodeType<L>>(
        mut self,
        description: impl for<'t> Reader<H::At<'t>, String>,
    ) -> Self {
        self.hooks.descriptions.push(Box::new(move |node| node.cast::<L, H>().map(&description)));
        self
    }

    /// The parameters of a declaration, for signature help in calls of the form `name(a, b)`.
    pub fn parameters<H: NodeType<L>>(
        mut self,
        parameters: impl for<'t> Reader<H::At<'t>, Vec<String>>,
    ) -> Self {
        self.hooks.parameters.push(Box::new(move |node| node.cast::<L, H>().map(&parameters)));
        self
    }

    /// Lets the client have any attribute explained, and offers these as code actions.
    pub fn explain(mut self, attributes: impl IntoIterator<Item: Display>) -> Self {
        let attributes = attributes.into_iter().map(|attribute| attribute.to_string());
        self.hooks.explained.get_or_insert_default().extend(attributes);
        self
    }

    /// Serves over standard input and output, until the client says `exit` or leaves.
    ///
    /// The status is a success if it has asked for a shutdown. On Unix, whatever else the process
    /// prints from here on goes to standard error, and the server ends with the process that a
    /// `--clientProcessId` among the [arguments](crate::are_editor_arguments) names.
    #[must_use]
    pub fn run(self) -> ExitCode {
        match transport::take_standard_output() {
            Ok(mut output) => {
                Session::run(&self.hooks, Box::new(io::stdin()), &mut output, client_process())
            }
            Err(error) => {
                let _ = writeln!(io::stderr(), "error: cannot use standard output: {error}");
                ExitCode::FAILURE
            }
        }
    }

    /// Like [`run`](Self::run), over any two streams.
    #[must_use]
    pub fn serve(self, input: impl Read + Send + 'static, mut output: impl Write) -> ExitCode {
        Session::run(&self.hooks, Box::new(input), &mut output, None)
    }
}

/// `lookup` is defined at nodes. Between them, the next child tells what is visible, and after the
/// last one, all of a scope's names are.
fn visible_at<'t, Decl: NameSpace<'t>>(node: Decl::Node, offset: usize) -> Vec<Decl> {
    if let Some(scopes) = Decl::qualifiers(node) {
        let accessible = |scope| {
            Decl::members(scope).into_iter().filter(move |&it| Decl::is_accessible(it, scope, node))
        };
        return scopes.into_iter().flat_map(accessible).collect();
    }
    let follows = |child: &Decl::Node| {
        child.parent() == Some(node)
            && child.unwrapped().source_range().is_some_and(|it| it.start >= offset)
    };
    match node.children().find(follows) {
        _ if Decl::used_text(node).is_some() => Decl::visible(node),
        Some(next) => Decl::visible(next),
        None => [Decl::members(node), Decl::visible(node)].concat(),
    }
}

impl<L: Served> fmt::Debug for Server<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("name", &self.hooks.name).finish_non_exhaustive()
    }
}
