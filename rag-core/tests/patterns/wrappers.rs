//! Scopes in an AST whose variants wrap structs.

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub items: Vec<Item>,
    }
    pub enum Item {
        Function(Function),
        Module(Module),
        Call { module: Option<Box<Item>>, name: String },
    }
    pub struct Function {
        pub name: String,
    }
    pub struct Module {
        pub name: String,
        pub items: Vec<Item>,
    }
}

#[rag_core::aspect(ast)]
mod names {
    #[binders(name: String)]
    pub enum Decl {
        Function,
        Module(Item::Module),
    }

    #[uses(Decl)]
    pub enum Use {
        #[within(self.holder())]
        Call(Item::Call),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        Program,
        #[binds(items)]
        Module,
    }

    impl Item::Call {
        #[syn]
        fn holder(self) -> Option<Node> {
            match self.module() {
                Some(module) => module.cast::<Use>()?.decl().map(Node::from),
                None => Some(self.root().into()),
            }
        }
    }
}

rag_core::language!(mod language = ast + names);

#[test]
fn a_variant_stands_for_the_binder_or_scope_that_it_wraps() {
    use language::*;
    let function = |name: &str| ast::Item::Function(ast::Function { name: name.into() });
    let call = |module: Option<_>, name: &str| ast::Item::Call {
        module: module.map(Box::new),
        name: name.into(),
    };
    let module = ast::Item::Module(ast::Module { name: "m".into(), items: vec![function("g")] });
    let calls = [call(None, "f"), call(Some(call(None, "m")), "g"), call(None, "g")];
    let items = [function("f"), module].into_iter().chain(calls).collect();
    let tree = Tree::new(ast::Program { items });
    let calls = tree.root().items().iter().filter_map(|item| item.cast::<Use>());
    let found: Vec<_> = calls.map(|call| call.decl().map(|decl| decl.name().as_str())).collect();
    assert_eq!(found, [Some("f"), Some("g"), None]);
}
