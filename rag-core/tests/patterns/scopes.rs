//! A language of blocks, modules and labels, with names that are `String`s.

use rag_core::scopes::NameSpace;
use rag_core::{Handle, Options};

use self::ast::Item as I;
use self::blocks::*;

#[rag_core::ast]
mod ast {
    #[derive(Clone)]
    pub struct File {
        /// Named like the attribute, which it must not replace.
        pub declarations: Vec<Item>,
    }

    /// A binder's `tag` tells it from others of its name.
    #[derive(Clone)]
    pub enum Item {
        Let { name: String, tag: u32, value: Vec<Item> },
        Fn { name: String, tag: u32, params: Vec<Item>, body: Vec<Item> },
        Const { name: String, tag: u32 },
        Module { name: String, tag: u32, imports: Vec<Item>, items: Vec<Item> },
        Lambda { param: String, tag: u32, default: Vec<Item>, body: Vec<Item> },
        Tuple { parts: Vec<Item> },
        Block { imports: Vec<Item>, items: Vec<Item> },
        Var { name: String },
        Member { of: Box<Item>, field: String },
        Label { name: String },
        Goto { name: String },
    }
}

#[rag_core::aspect(ast)]
mod names {
    #[binders(name: String)]
    #[duplicate(errors, format!("{} repeats {}", self.tag(), self.duplicate_of()?.tag()))]
    pub enum Decl {
        #[duplicate(shadows, self)]
        Let(Item::Let),
        #[recursive]
        Fn(Item::Fn),
        #[hoisted]
        Const(Item::Const),
        Module(Item::Module),
        #[named(param)]
        Lambda(Item::Lambda),
    }

    #[uses(Decl)]
    #[undefined(errors, format!("undefined {}", self.used_name()))]
    pub enum Use {
        Var(Item::Var),
        #[named(field)]
        #[within(self.of().target())]
        Member(Item::Member),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(predefined, declarations)]
        File,
        #[binds(params in body)]
        Fn(Item::Fn),
        #[binds(self in body)]
        Lambda(Item::Lambda),
        #[binds(items in items)]
        #[inherits(self.imports().iter().filter_map(|import| import.target()))]
        Module(Item::Module),
        #[binds(items in items)]
        #[in_order(items)]
        #[inherits(self.imports().iter().filter_map(|import| import.target()))]
        Block(Item::Block),
    }

    #[binders(name: String, prefix = label)]
    #[duplicate(File::errors, format!("label {} twice", self.name()))]
    pub enum Label {
        Label(Item::Label),
    }

    #[uses(Label)]
    pub enum Jump {
        #[undefined(errors, format!("no label {}", self.name()))]
        Goto(Item::Goto),
    }

    #[scopes(Label)]
    pub enum Routine {
        #[binds(body)]
        Fn(Item::Fn),
    }

    impl File {
        #[subtree]
        fn predefined(self) -> ast::Item {
            ast::Item::Const { name: "pi".into(), tag: 314 }
        }

        #[coll]
        fn errors(self) -> Vec<String>;

        #[coll]
        fn shadows(self) -> Vec<Item::Let>;
    }

    impl Item {
        #[syn]
        fn target(self) -> Option<Decl> {
            self.cast::<Use>()?.decl()
        }
    }

    impl Item::Tuple {
        fn binders(self) -> Vec<Decl> {
            self.parts().iter().flat_map(|part| part.binders()).collect()
        }
    }
}

#[rag_core::aspect(blocks)]
mod lenient {
    impl Scope {
        #[refine]
        fn lookup_in_scope(self, name: &str) -> Option<Decl> {
            previous(name).or_else(|| previous(&name.to_lowercase()))
        }
    }
}

/// A name space whose errors go to another aspect's collection.
#[rag_core::aspect(blocks)]
mod modules {
    #[binders(name: String, prefix = module)]
    pub enum Module {
        Module(Item::Module),
    }

    #[uses(Module)]
    #[undefined(errors, format!("no module {}", self.name()), item = String)]
    pub enum Import {
        Var(Item::Var),
    }

    #[scopes(Module)]
    pub enum Package {
        #[binds(declarations)]
        File,
    }
}

rag_core::language!(mod blocks = ast + names);
rag_core::language!(mod any_case = blocks + lenient);
rag_core::language!(mod modular = blocks + modules);

fn var(name: &str) -> I {
    I::Var { name: name.into() }
}

fn bind(name: &str, tag: u32, value: Vec<I>) -> I {
    I::Let { name: name.into(), tag, value }
}

fn constant(name: &str, tag: u32) -> I {
    I::Const { name: name.into(), tag }
}

fn function(name: &str, tag: u32, params: Vec<I>, body: Vec<I>) -> I {
    I::Fn { name: name.into(), tag, params, body }
}

fn module(name: &str, tag: u32, imports: Vec<I>, items: Vec<I>) -> I {
    I::Module { name: name.into(), tag, imports, items }
}

fn block(items: Vec<I>) -> I {
    I::Block { imports: Vec::new(), items }
}

fn member(of: I, field: &str) -> I {
    I::Member { of: Box::new(of), field: field.into() }
}

fn tree(declarations: Vec<I>) -> Tree {
    Tree::new(ast::File { declarations })
}

/// For each use in preorder, the tag of its declaration, or 0.
fn meanings(file: File<'_>) -> Vec<u32> {
    let uses = file.descendants().filter_map(|node| node.cast::<Use>());
    uses.map(|name| name.decl().map_or(0, |decl| decl.tag())).collect()
}

#[test]
fn any_order_and_predefined_names() {
    let tree = tree(vec![var("a"), bind("a", 1, vec![var("a")]), var("pi"), var("b")]);
    assert_eq!(meanings(tree.root()), [1, 1, 314, 0]);
    assert_eq!(tree.root().errors(), &["undefined b"]);
}

#[test]
fn the_first_of_duplicates_wins_and_the_others_are_reported() {
    let items = vec![constant("a", 1), constant("a", 2), constant("a", 3), constant("pi", 4)];
    let tree = tree([items, vec![var("a")]].concat());
    assert_eq!(meanings(tree.root()), [1]);
    assert_eq!(tree.root().errors(), &["2 repeats 1", "3 repeats 1", "4 repeats 314"]);
    let declarations = Scope::from(tree.root()).declarations();
    assert_eq!(Vec::from_iter(declarations.iter().map(|decl| decl.tag())), [314, 1, 2, 3, 4]);
}

#[test]
fn an_inner_scope_shadows_in_the_named_children_alone() {
    let inner = function("f", 2, vec![bind("a", 3, vec![var("a")])], vec![var("a"), var("f")]);
    let tree = tree(vec![constant("a", 1), inner, var("a")]);
    assert_eq!(meanings(tree.root()), [1, 3, 2, 1]);
    assert!(tree.root().errors().is_empty());
}

#[test]
fn a_node_binds_its_own_name() {
    let lambda =
        I::Lambda { param: "a".into(), tag: 2, default: vec![var("a")], body: vec![var("a")] };
    let tree = tree(vec![constant("a", 1), bind("b", 3, vec![lambda])]);
    assert_eq!(meanings(tree.root()), [1, 2]);
    assert!(tree.root().errors().is_empty());
}

#[test]
fn in_order_a_use_sees_the_latest_declaration_before_it() {
    let again = |tag| bind("a", tag, vec![var("a")]);
    let items = vec![var("a"), again(2), var("a"), again(3), again(4), var("a")];
    let tree = tree(vec![constant("a", 1), block(items)]);
    assert_eq!(meanings(tree.root()), [1, 1, 2, 2, 3, 4]);
    assert_eq!(Vec::from_iter(tree.root().shadows().iter().map(|it| it.tag())), [3, 4]);
    assert!(tree.root().errors().is_empty());
}

#[test]
fn recursive_and_hoisted_binders_are_seen_earlier() {
    let recursive = function("f", 1, vec![], vec![var("f")]);
    let shadowed = vec![var("c"), bind("c", 2, vec![]), var("c"), constant("c", 3), var("c")];
    let tree = tree(vec![block(vec![var("f"), recursive]), block(shadowed)]);
    assert_eq!(meanings(tree.root()), [0, 1, 3, 2, 2]);
    assert_eq!(tree.root().errors(), &["undefined f", "3 repeats 2"]);
}

#[test]
fn a_node_may_hand_on_the_binders_within_it() {
    let parts = vec![bind("a", 1, vec![]), I::Tuple { parts: vec![bind("b", 2, vec![var("a")])] }];
    let tree = tree(vec![block(vec![var("b"), I::Tuple { parts }, var("a"), var("b")])]);
    assert_eq!(meanings(tree.root()), [0, 0, 1, 2]);
}

#[test]
fn a_declaration_knows_its_uses() {
    let tree = tree(vec![var("a"), constant("a", 1), constant("b", 2), var("pi"), var("a")]);
    let file = tree.root();
    let scope = Scope::from(tree.root());
    let uses = |name| scope.lookup_in_scope(name).unwrap().uses();
    let item = |index| file.declarations().get(index).unwrap();
    assert_eq!(uses("a"), &[item(0), item(4)]);
    assert_eq!(uses("pi"), &[item(3)]);
    assert!(uses("b").is_empty());
}

#[test]
fn a_member_is_looked_up_in_its_owner_alone() {
    let m = module("m", 1, vec![], vec![constant("a", 2)]);
    let tree = tree(vec![m, member(var("m"), "a"), member(var("m"), "pi"), member(var("n"), "a")]);
    assert_eq!(meanings(tree.root()), [2, 1, 0, 1, 0, 0]);
    assert_eq!(tree.root().errors(), &["undefined pi", "undefined n"]);
}

#[test]
fn imports_come_after_own_names_and_before_outer_ones() {
    let uses = vec![constant("a", 11), var("a"), var("b"), var("c"), var("d")];
    let tree = tree(vec![
        module("m", 1, vec![var("n"), var("o")], uses),
        module("n", 2, vec![var("p")], vec![constant("a", 21)]),
        module("o", 3, vec![], vec![constant("b", 31), constant("c", 32)]),
        module("p", 4, vec![], vec![constant("b", 41)]),
        constant("c", 5),
        constant("d", 6),
    ]);
    assert_eq!(meanings(tree.root()), [2, 3, 11, 41, 32, 6, 4]);
    let scope = |index| tree.root().declarations().get(index).unwrap().cast::<Scope>().unwrap();
    assert_eq!(scope(0).inherited_scopes(), &[scope(1), scope(2)]);
    assert_eq!(scope(0).lookup_member("b").map(|decl| decl.tag()), Some(41));
    assert_eq!((scope(0).lookup_in_scope("b"), scope(0).lookup_member("d")), (None, None));
}

#[test]
fn an_import_is_seen_until_an_ordered_declaration_hides_it() {
    let items = vec![var("a"), bind("a", 3, vec![]), var("a")];
    let m = module("m", 1, vec![], vec![constant("a", 2)]);
    let tree = tree(vec![m, I::Block { imports: vec![var("m")], items }]);
    assert_eq!(meanings(tree.root()), [1, 2, 3]);
}

#[test]
fn imports_may_form_a_cycle() {
    let tree = tree(vec![
        module("m", 1, vec![var("n"), var("m")], vec![constant("a", 3), var("b"), var("c")]),
        module("n", 2, vec![var("m")], vec![constant("b", 4), var("a")]),
    ]);
    assert_eq!(meanings(tree.root()), [2, 1, 4, 0, 1, 3]);
}

#[test]
fn an_import_may_be_found_through_itself() {
    let inner = module("inner", 3, vec![], vec![constant("a", 4)]);
    let tree = tree(vec![
        module("m", 1, vec![member(var("m"), "inner"), var("n")], vec![var("a")]),
        module("n", 2, vec![member(var("n"), "absent")], vec![inner]),
    ]);
    assert_eq!(meanings(tree.root()), [3, 1, 2, 4, 0, 2]);
}

#[test]
fn name_spaces_are_apart() {
    let label = || I::Label { name: "a".into() };
    let goto = |name: &str| I::Goto { name: name.into() };
    let body = vec![goto("a"), label(), label(), var("a"), goto("f")];
    let tree = tree(vec![function("f", 1, vec![], body), goto("a")]);
    assert_eq!(tree.root().errors(), &["label a twice", "undefined a", "no label f", "no label a"]);
    let first = tree.root().descendants().find_map(|node| node.cast::<Label>()).unwrap();
    assert_eq!(first.label_uses()[0].label_decl(), Some(first));
}

#[test]
fn a_dialect_refines_the_results() {
    let declarations = vec![var("PI"), block(vec![bind("a", 1, vec![]), var("A")])];
    assert_eq!(meanings(tree(declarations.clone()).root()), [0, 0]);
    assert_eq!(meanings(any_case::Tree::new(ast::File { declarations }).root()), [314, 1]);
}

#[test]
fn a_dialect_adds_a_name_space() {
    let declarations = vec![module("m", 1, vec![var("m"), var("pi")], vec![])];
    assert_eq!(modular::Tree::new(ast::File { declarations }).root().errors(), &["no module pi"]);
}

#[test]
fn an_edit_moves_the_point_from_which_a_name_is_seen() {
    let declarations = vec![block(vec![var("a"), bind("a", 1, vec![]), var("a")])];
    let mut tree = Tree::with_options(ast::File { declarations }, Options::new().tracking(true));
    assert_eq!(meanings(tree.root()), [0, 1]);
    let Some(Item::Block(block)) = tree.root().declarations().first() else { unreachable!() };
    let items = block.places().items;
    tree.insert(items, 0, bind("a", 2, vec![])).unwrap();
    assert_eq!(meanings(tree.root()), [2, 1]);
    assert!(tree.root().errors().is_empty());
}

/// For each use in preorder, the tags of what is visible there.
fn visible(file: File<'_>) -> Vec<Vec<u32>> {
    let uses = file.descendants().filter(|node| node.cast::<Use>().is_some());
    uses.map(|node| tags(Decl::visible(node))).collect()
}

fn tags(decls: Vec<Decl<'_>>) -> Vec<u32> {
    decls.iter().map(|decl| decl.tag()).collect()
}

#[test]
fn the_visible_names_are_those_that_lookup_finds() {
    let ordered = vec![var("_"), bind("a", 3, vec![]), var("_"), bind("a", 4, vec![]), var("_")];
    let inner = function("f", 2, vec![bind("p", 5, vec![var("_")])], vec![block(ordered)]);
    let tree = tree(vec![constant("a", 1), inner, constant("a", 6)]);
    let expected = [&[314, 1, 2][..], &[5, 314, 1, 2], &[3, 5, 314, 2], &[4, 5, 314, 2]];
    assert_eq!(visible(tree.root()), expected);
    assert!(Decl::visible(tree.root().into()).is_empty());
}

#[test]
fn members_are_listed_through_a_cycle_of_imports() {
    let one = module("one", 1, vec![var("two")], vec![constant("a", 3), var("_")]);
    let two = module("two", 2, vec![var("one")], vec![constant("a", 4), constant("b", 5)]);
    let tree = tree(vec![one, two, member(var("two"), "a")]);
    let item = |index| Node::from(tree.root().declarations().get(index).unwrap());
    assert_eq!(visible(tree.root())[1], [3, 5, 314, 1, 2]);
    assert_eq!(
        [0, 1, 2].map(|index| tags(Decl::members(item(index)))),
        [&[3, 5][..], &[4, 5], &[]]
    );
    assert_eq!([0, 2].map(|index| Decl::qualifiers(item(index))), [None, Some(vec![item(1)])]);
}

#[test]
fn any_node_tells_its_part_in_each_name_space() {
    let tree = tree(vec![constant("a", 1), var("a"), I::Goto { name: "end".into() }]);
    let parts: Vec<_> = tree
        .root()
        .children()
        .map(|node| {
            let tag = Decl::declaration(node).map(|decl| decl.tag());
            format!(
                "{:?} {:?} {tag:?} {:?}",
                Decl::declared_text(node),
                Decl::used_text(node),
                Label::used_text(node)
            )
        })
        .collect();
    let expected = [
        r#"Some("a") None None None"#,
        r#"None Some("a") Some(1) None"#,
        r#"None None None Some("end")"#,
    ];
    assert_eq!(parts, expected);
}

/// A name space without uses, whose names cannot be displayed.
#[rag_core::aspect(blocks)]
mod parities {
    #[binders(parity: Option<bool>, prefix = parity)]
    pub enum Numbered {
        Const(Item::Const),
    }

    #[scopes(Numbered)]
    pub enum Numbering {
        #[binds(declarations)]
        File,
    }

    impl Item::Const {
        #[syn]
        fn parity(self) -> Option<bool> {
            Some(self.tag() % 2 == 1)
        }
    }
}

rag_core::language!(mod numbered = blocks + parities);

#[test]
fn names_need_no_text_to_be_listed() {
    let declarations = vec![constant("a", 1), constant("b", 2), constant("c", 3)];
    let tree = numbered::Tree::new(ast::File { declarations });
    let first = tree.root().children().next().unwrap();
    assert_eq!(numbered::Numbered::visible(first).len(), 2);
    assert_eq!(numbered::Numbered::declared_text(first), None);
}
