//! Variables and their scopes, after section 3.5 of Lua's manual.

/// Which variable each name means; globals (111 to 113), and shadowing (411 to 433).
#[rag_core::aspect(crate::ast, super::shapes::shapes)]
#[allow(missing_docs, reason = "a group's members are named for what they are")]
pub mod names {
    use std::iter;

    use rag_core::scopes::NameSpace;
    use rag_core::starts_before;
    use rustc_hash::FxHashSet;

    use crate::finding::{ERROR, Finding};

    const STANDARD_GLOBALS: [&str; 37] = [
        "_ENV",
        "_G",
        "_VERSION",
        "arg",
        "assert",
        "collectgarbage",
        "coroutine",
        "debug",
        "dofile",
        "error",
        "getmetatable",
        "io",
        "ipairs",
        "load",
        "loadfile",
        "math",
        "next",
        "os",
        "package",
        "pairs",
        "pcall",
        "print",
        "rawequal",
        "rawget",
        "rawlen",
        "rawset",
        "require",
        "select",
        "setmetatable",
        "string",
        "table",
        "tonumber",
        "tostring",
        "type",
        "utf8",
        "warn",
        "xpcall",
    ];

    /// The grammar has one kind of node for all names, so only its place tells what one does.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Role {
        Declared(Sort),
        Read,
        Assigned,
        /// The `t` of `t.x = 1`.
        Mutated,
        /// A field, a label or the like.
        Other,
    }

    /// Numbered as in the last digit of luacheck's codes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Sort {
        Variable = 1,
        Argument = 2,
        LoopVariable = 3,
    }

    impl Role {
        fn is_use(self) -> bool {
            matches!(self, Role::Read | Role::Assigned | Role::Mutated)
        }
    }

    impl Sort {
        pub(crate) fn noun(self) -> &'static str {
            ["variable", "argument", "loop variable"][self as usize - 1]
        }
    }

    #[binders(text: String)]
    pub enum Decl {
        #[when(matches!(self.role(), Role::Declared(_)))]
        Identifier,
        #[when(self.role() != Role::Read)]
        Varargs(VarargExpression),
        #[when(self.is_local())]
        #[named(self.name().inner().cast::<Identifier>().map_or("", |name| name.text()))]
        #[recursive]
        Function(FunctionDeclaration),
        /// The `a:b` of `function a:b()`.
        #[when(self.role() == Role::Assigned)]
        #[named("self")]
        Receiver(MethodIndexExpression),
    }

    #[uses(Decl)]
    #[undefined(free_names, self)]
    pub enum Use {
        #[when(self.role().is_use())]
        Identifier,
        #[when(self.role() == Role::Read)]
        Varargs(VarargExpression),
        /// `global` is a keyword to the grammar, and a name to Lua 5.4.
        #[when(self.role().is_use())]
        Global(GlobalToken),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        #[in_order(items)]
        #[last_wins]
        Chunk,
        #[binds(items)]
        #[in_order(items)]
        #[last_wins]
        Block,
        #[binds(fragments)]
        #[in_order(fragments)]
        SyntaxError,
        #[binds(name, parameters in body)]
        #[last_wins]
        FunctionDeclaration,
        #[binds(parameters in body)]
        #[last_wins]
        FunctionDefinition,
        #[binds(clause in body)]
        #[last_wins]
        ForStatement,
        #[extends(body in condition)]
        RepeatStatement,
    }

    impl Chunk {
        /// The uses that mean no local: the globals, and the chunk's own `...`.
        #[coll]
        fn free_names(self) -> Vec<Use>;
    }

    impl VariableDeclaration {
        fn binders(self) -> Vec<Decl> {
            self.variables().map(|list| list.binders()).unwrap_or_default()
        }

        #[eq(item)]
        fn role(self) -> Role {
            Role::Declared(Sort::Variable)
        }
    }

    impl VariableList {
        fn binders(self) -> Vec<Decl> {
            self.name().iter().filter_map(|name| name.inner().cast()).collect()
        }

        /// The names that an attribute follows.
        #[syn]
        fn constants(self) -> FxHashSet<Node> {
            let mut names = self.name().iter().map(|name| name.inner()).peekable();
            let marked = self.attribute().iter().filter_map(|attribute| {
                iter::from_fn(|| names.next_if(|&name| starts_before(name, attribute))).last()
            });
            marked.collect()
        }
    }

    impl AssignmentStatement {
        /// The grammar has one in `local x = 1` too.
        #[eq(items)]
        fn role(self) -> Role {
            if let role @ Role::Declared(_) = self.role() { role } else { Role::Assigned }
        }
    }

    impl Parameters {
        fn binders(self) -> Vec<Decl> {
            self.name().iter().map(Decl::from).chain(self.item().map(Decl::from)).collect()
        }

        #[eq(_)]
        fn role(self) -> Role {
            Role::Declared(Sort::Argument)
        }
    }

    impl ForGenericClause {
        fn binders(self) -> Vec<Decl> {
            self.items().first().map(|names| names.binders()).unwrap_or_default()
        }

        #[eq(items)]
        fn role(self) -> Role {
            Role::Declared(Sort::LoopVariable)
        }
    }

    impl ForNumericClause {
        fn binders(self) -> Vec<Decl> {
            vec![self.name().into()]
        }

        #[eq(name)]
        fn role(self) -> Role {
            Role::Declared(Sort::LoopVariable)
        }
    }

    impl Node {
        /// What a name does here.
        #[inh(uncached)]
        fn role(self) -> Role {
            Role::Read
        }
    }

    /// The names in these are read, whatever stands around them.
    #[group]
    enum Evaluated {
        Block,
        ExpressionList,
        FunctionCall,
    }

    /// Their names are no variables.
    #[group]
    enum Tagged {
        Attribute,
        GotoStatement,
        LabelStatement,
    }

    #[group]
    enum Indexing {
        BracketIndexExpression,
        DotIndexExpression,
        MethodIndexExpression,
    }

    impl Evaluated {
        #[eq(_)]
        fn role(self) -> Role {
            Role::Read
        }
    }

    impl ParenthesizedExpression {
        /// `(t).x = 1` changes `t`, and `(t or u).x = 1` only reads it.
        #[eq(item)]
        fn role(self) -> Role {
            let item = self.item().inner();
            let is_variable = item.cast::<Use>().is_some()
                || item.cast::<Indexing>().is_some()
                || item.cast::<ParenthesizedExpression>().is_some();
            if is_variable && self.role() == Role::Mutated { Role::Mutated } else { Role::Read }
        }
    }

    impl Tagged {
        #[eq(item)]
        fn role(self) -> Role {
            Role::Other
        }
    }

    impl Indexing {
        #[eq(table)]
        fn role(self) -> Role {
            if self.role() == Role::Read { Role::Read } else { Role::Mutated }
        }

        #[eq(_)]
        fn role(self) -> Role {
            if let Indexing::BracketIndexExpression(_) = self { Role::Read } else { Role::Other }
        }
    }

    impl Field {
        /// Only `[key] = value` has its `=` in a field.
        #[eq(name)]
        fn role(self) -> Role {
            if self.operator().is_some() { Role::Read } else { Role::Other }
        }
    }

    impl FunctionDeclaration {
        #[eq(name)]
        fn role(self) -> Role {
            if self.is_local() { Role::Other } else { Role::Assigned }
        }
    }

    impl Use {
        #[contributes(findings)]
        fn is_known_name(self) -> Option<Finding<'_>> {
            let name = self.text();
            if let Use::Varargs(_) = self {
                let is_bound = self.decl().and_then(|decl| decl.owner()) == self.function();
                let is_wrong = self.role() == Role::Read && !is_bound;
                return is_wrong.then(|| Finding::error(self, "this function takes no `...`"));
            }
            if !self.is_undefined() || STANDARD_GLOBALS.contains(&name.as_str()) {
                return None;
            }
            let (code, verb) = match self.role() {
                Role::Assigned => (111, "set"),
                Role::Mutated => (112, "changed"),
                _ => (113, "read"),
            };
            Some(Finding::new(code, self, format!("the undefined global `{name}` is {verb}")))
        }

        #[contributes(findings)]
        fn spares_constants(self) -> Option<Finding<'_>> {
            let is_wrong = self.decl()?.is_constant() && self.role() == Role::Assigned;
            is_wrong.then(|| {
                Finding::new(ERROR, self, format!("the constant `{}` is assigned", self.text()))
            })
        }
    }

    impl Decl {
        /// Whether this node declares a variable, as a name in another role does not.
        #[syn]
        fn is_variable(self) -> bool {
            !self.binders().is_empty()
        }

        #[syn(uncached)]
        fn sort(self) -> Sort {
            match (self, self.role()) {
                (Decl::Receiver(_), _) => Sort::Argument,
                (Decl::Identifier(_) | Decl::Varargs(_), Role::Declared(sort)) => sort,
                _ => Sort::Variable,
            }
        }

        /// The function whose variable this is, or `None` for the chunk.
        #[syn]
        fn owner(self) -> Option<Function> {
            if let Decl::Receiver(_) = self {
                self.enclosing_scope()?.cast()
            } else {
                self.function()
            }
        }

        /// Whether `<const>` or `<close>` follows its name.
        #[syn]
        fn is_constant(self) -> bool {
            let list = self.ancestors().nth(1).and_then(|node| node.cast::<VariableList>());
            list.is_some_and(|list| list.constants().contains(&self.into()))
        }

        /// A function's parameters and a loop's variables count as declared in its body.
        #[contributes(findings)]
        fn hides_nothing(self) -> Option<Finding<'_>> {
            let name = self.is_variable().then(|| self.declared_name())?;
            let hidden = Decl::shadowed(self).filter(|_| name != "_" && name != "...")?;
            let scope = self.enclosing_scope()?;
            let outer = hidden.enclosing_scope()?;
            let is_its_body = matches!(scope, Scope::Block(_)) && scope.parent()? == outer;
            let (code, place) = match () {
                () if scope == outer || is_its_body => (410, "this scope"),
                () if self.owner() == hidden.owner() => (420, "an outer scope"),
                () => (430, "an outer function"),
            };
            let message =
                format!("`{name}` hides the {} of that name in {place}", hidden.sort().noun());
            Some(Finding::new(code + hidden.sort() as u16, self.place(), message))
        }
    }

    /// What gives a variable a value: a declaration, or a name that is assigned.
    #[group]
    pub enum Definition {
        Identifier,
        Varargs(VarargExpression),
        Global(GlobalToken),
        Function(FunctionDeclaration),
        Receiver(MethodIndexExpression),
    }

    impl Definition {
        /// Where to report it.
        #[syn(uncached)]
        fn place(self) -> Node {
            match self {
                Definition::Function(function) => function.name().inner(),
                Definition::Receiver(receiver) => receiver.method().into(),
                _ => self.into(),
            }
        }
    }
}
