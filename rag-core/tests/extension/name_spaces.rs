//! Binders, uses and scopes that a later aspect adds.

use rag_core::scopes::NameSpace;
use rag_renamed::open::base;

use self::language::*;
use crate::support::*;

#[rag_core::ast(extends(base))]
mod ast {
    #[extends(Stmt)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Record {
        pub name: char,
        pub parent: Option<Expr>,
        pub members: Vec<Stmt>,
    }

    #[extends(Expr)]
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Member {
        pub of: Expr,
        pub member: char,
    }
}

#[rag_core::aspect(ast, base)]
mod records {
    #[binders(Decl)]
    pub enum Named {
        #[hoisted]
        #[when(self.name() != '_')]
        #[duplicate(errors, format!("record {} twice", self.name()))]
        Record,
    }

    #[uses(Decl)]
    #[undefined(errors, format!("no member {}", self.used_name()))]
    pub enum Qualified {
        #[named(member)]
        #[within(self.of().record())]
        Member,
    }

    #[scopes(Decl)]
    pub enum Inner {
        #[binds(members in members)]
        #[inherits(self.parent().and_then(Expr::record))]
        #[last_wins]
        #[barrier]
        Record,
        /// A kind of the base.
        #[binds(body)]
        Loop(Stmt::Loop),
    }

    impl Expr {
        #[syn]
        fn record(self) -> Option<Decl> {
            self.cast::<Use>()?.decl()
        }
    }

    impl Record {
        fn text(self) -> String {
            self.name().into()
        }
    }

    impl Member {
        fn text(self) -> String {
            self.member().into()
        }
    }
}

rag_core::language!(mod language = base + ast + records);

fn record<const N: usize>(name: char, parent: Option<char>, members: [ast::Stmt; N]) -> ast::Stmt {
    ast::Record { name, parent: parent.map(var), members: members.into() }.into()
}

fn member(of: char, member: char) -> ast::Expr {
    ast::Member { of: var(of), member }.into()
}

fn field(name: char) -> ast::Stmt {
    assign(name, number(0))
}

#[test]
fn later_members_bind_and_are_found() {
    for options in both_modes() {
        let uses =
            [member('b', 'x'), member('b', 'y'), member('b', 'z'), member('c', 'x'), var('_')];
        let [x, y, z, c, unnamed] = uses.map(print);
        let a = record('a', None, [field('x'), print(var('a'))]);
        let stmts =
            [x, y, z, c, unnamed, a, record('b', Some('a'), [field('y')]), record('_', None, [])];
        let tree = Tree::with_options(program(stmts), options);
        assert_eq!(*tree.root().errors(), ["no member z", "no c", "no _", "no a"]);
        let used: Member<'_> = first(tree.root());
        let decl = used.decl().unwrap();
        assert_eq!(
            (decl.declared_name(), decl.uses()),
            ('x', &vec![used.cast::<Use<'_>>().unwrap()])
        );
        assert_eq!(decl.enclosing_scope().unwrap(), first::<Record<'_>>(tree.root()));
    }
}

#[test]
fn a_later_report_replaces_the_name_spaces_own() {
    let twice = record('a', None, [field('x'), assign('x', number(1))]);
    let tree = Tree::new(program([twice, record('a', None, [])]));
    assert_eq!(*tree.root().errors(), ["x twice", "record a twice"]);
    let last = first::<Record<'_>>(tree.root()).lookup_in_scope('x').unwrap();
    assert_eq!(last.cast::<Stmt<'_>>().unwrap().text(), "x=1;");
}

#[test]
fn a_kind_of_the_base_is_a_scope_only_in_the_later_language() {
    let written = program([repeat([print(var('x')), field('x')])]);
    let later = Tree::new(written.clone());
    let earlier = base::Tree::new(written);
    assert!(later.root().errors().is_empty());
    assert_eq!(*earlier.root().errors(), ["no x"]);
    let is_scope = |root| first::<Stmt<'_>>(root).cast::<Scope<'_>>().is_some();
    assert_eq!([later.root(), earlier.root()].map(is_scope), [true, false]);
}

#[test]
fn an_editor_is_told_of_later_members() {
    let records = [record('a', None, [field('x')]), record('b', Some('a'), [field('y')])];
    let [a, b] = records;
    let tree = Tree::new(program([a, b, print(member('b', 'x'))]));
    let used = Node::from(first::<Member<'_>>(tree.root()));
    let names = |decls: Vec<Decl<'_>>| String::from_iter(decls.iter().map(|it| it.declared_name()));
    assert_eq!(names(Decl::visible(used)), "ab");
    assert_eq!(names(Decl::members(Decl::qualifiers(used).unwrap()[0])), "yx");
    assert_eq!(Decl::used_text(used).unwrap(), "x");
}
