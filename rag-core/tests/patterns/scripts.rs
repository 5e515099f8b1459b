//! Scopes as scripting languages have them, in an AST that has one type of node for all names.

use rag_core::scopes::NameSpace;
use rag_core::{Handle, Options};

use self::ast::Item as I;
use self::scripts::*;

#[rag_core::ast]
mod ast {
    #[derive(Clone)]
    pub struct Block {
        pub items: Vec<Item>,
    }

    /// A binder's `tag` tells it from others of its name. A word whose tag is 0 is a use.
    #[derive(Clone)]
    pub enum Item {
        Word { text: String, tag: u32 },
        Several { words: Vec<Item> },
        Receiver { tag: u32 },
        Function { params: Vec<Item>, body: Block },
        Pure { params: Vec<Item>, body: Block },
        Sealed { body: Block },
        Repeat { counters: Vec<Item>, body: Block, until: Vec<Item>, after: Vec<Item> },
        Do(Block),
    }
}

#[rag_core::aspect(ast)]
mod names {
    #[binders(text: String)]
    #[duplicate(errors, format!("{} repeats {}", self.tag(), self.duplicate_of()?.tag()))]
    pub enum Decl {
        #[when(self.tag() > 0)]
        Word(Item::Word),
        #[named("self")]
        Receiver(Item::Receiver),
    }

    #[uses(Decl)]
    #[undefined(errors, format!("undefined {}", self.used_name()))]
    pub enum Use {
        #[when(self.tag() == 0)]
        #[named(self.text().trim_start_matches('$'))]
        Word(Item::Word),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        #[in_order(items)]
        #[last_wins]
        Block,
        #[binds(params in body)]
        #[last_wins]
        Function(Item::Function),
        #[binds(params in body)]
        #[barrier]
        Pure(Item::Pure),
        #[barrier]
        Sealed(Item::Sealed),
        #[binds(counters)]
        #[extends(body in until)]
        Repeat(Item::Repeat),
    }

    impl Item::Several {
        fn binders(self) -> Vec<Decl> {
            self.words().iter().flat_map(|word| word.binders()).collect()
        }
    }

    impl Block {
        #[coll]
        fn errors(self) -> Vec<String>;
    }
}

#[rag_core::aspect(scripts)]
mod censored {
    impl Scope {
        #[refine]
        fn declarations(self) -> Vec<Decl> {
            previous().into_iter().filter(|decl| decl.tag() != 2).collect()
        }
    }
}

rag_core::language!(mod scripts = ast + names);
rag_core::language!(mod without_two = scripts + censored);

fn var(text: &str) -> I {
    bind(text, 0)
}

fn bind(text: &str, tag: u32) -> I {
    I::Word { text: text.into(), tag }
}

fn block(items: impl Into<Vec<I>>) -> ast::Block {
    ast::Block { items: items.into() }
}

fn tag(decl: Option<Decl<'_>>) -> u32 {
    decl.map_or(0, |decl| decl.tag())
}

fn uses(root: Block<'_>) -> impl Iterator<Item = Node<'_>> {
    root.descendants().filter(|&node| Decl::used_text(node).is_some())
}

/// For each use in preorder, the tag of its declaration, or 0. Tracking takes other paths.
fn meanings(items: impl Into<Vec<I>>) -> Vec<u32> {
    let program = block(items);
    let [plain, tracked] = [false, true].map(|tracking| {
        let tree = Tree::with_options(program.clone(), Options::new().tracking(tracking));
        Vec::from_iter(uses(tree.root()).map(|node| tag(Decl::declaration(node))))
    });
    assert_eq!(plain, tracked);
    plain
}

#[test]
fn a_condition_tells_binders_from_uses() {
    let tree = Tree::new(block([var("a"), bind("a", 1), var("$a"), bind("b", 2)]));
    let items = || tree.root().children();
    let parts = items().map(|node| (Decl::declared_text(node), Decl::used_text(node)));
    let parts = parts
        .map(|(declared, used)| declared.unwrap_or_default() + "/" + &used.unwrap_or_default());
    assert_eq!(Vec::from_iter(parts), ["/a", "a/", "/a", "b/"]);
    assert_eq!(Vec::from_iter(items().map(|node| tag(Decl::declaration(node)))), [0, 0, 1, 0]);
    assert_eq!(Vec::from_iter(items().map(|node| node.binders().len())), [0, 1, 0, 1]);
    assert_eq!(tree.root().errors(), &["undefined a"]);
}

#[test]
fn the_last_of_one_list_may_win() {
    let params = vec![bind("a", 1), bind("a", 2), bind("a", 3)];
    let body = block([var("a")]);
    let function = I::Function { params: params.clone(), body: body.clone() };
    let several = I::Several { words: params.clone() };
    assert_eq!(
        meanings([function.clone(), I::Pure { params, body }, several, var("a")]),
        [3, 1, 3]
    );
    assert_eq!(Tree::new(block([function])).root().errors(), &["2 repeats 1", "3 repeats 1"]);
}

#[test]
fn a_name_need_not_stand_in_the_text() {
    let params = vec![I::Receiver { tag: 1 }];
    assert_eq!(meanings([I::Function { params, body: block([var("self")]) }, var("self")]), [1, 0]);
}

#[test]
fn no_name_crosses_a_barrier() {
    let body = block([var("a"), var("b")]);
    let pure = I::Pure { params: vec![var("a"), bind("b", 2)], body: body.clone() };
    assert_eq!(meanings([bind("a", 1), pure, I::Sealed { body }]), [1, 0, 2, 0, 0]);
}

#[test]
fn a_scope_extends_over_a_sibling() {
    let all = || vec![var("a"), var("b"), var("c")];
    let repeat = I::Repeat {
        counters: vec![bind("a", 2), bind("b", 3)],
        body: block([var("a"), bind("a", 4), bind("a", 5)]),
        until: all(),
        after: all(),
    };
    let items = [bind("c", 1), repeat];
    assert_eq!(meanings(items.clone()), [2, 5, 3, 1, 2, 3, 1]);
    let tree = Tree::new(block(items));
    let visible = Decl::visible(uses(tree.root()).nth(1).unwrap());
    let mut tags = Vec::from_iter(visible.iter().map(|decl| decl.tag()));
    tags.sort_unstable();
    assert_eq!(tags, [1, 3, 5]);
}

#[test]
fn a_declaration_knows_what_it_shadows() {
    let params = vec![bind("a", 3), bind("a", 4), bind("b", 5)];
    let tree = Tree::new(block([
        bind("a", 1),
        bind("a", 2),
        I::Function { params, body: block([bind("a", 6)]) },
        I::Pure { params: vec![bind("a", 7)], body: block([]) },
        I::Do(block([bind("a", 8)])),
        bind("b", 9),
        bind("a", 10),
    ]));
    let decls = tree.root().descendants().filter_map(|node| node.cast::<Decl>());
    let shadowed = Vec::from_iter(decls.map(|decl| tag(Decl::shadowed(decl))));
    assert_eq!(shadowed, [0, 1, 2, 3, 0, 4, 0, 2, 0, 2]);
}

#[test]
fn scopes_of_any_size_agree() {
    for size in 1..40 {
        let round = |base| (1..=size).map(move |it| bind(&format!("v{it}"), base + it));
        let reads = || (1..=size).map(|it| var(&format!("v{it}")));
        let items =
            Vec::from_iter(reads().chain(round(0)).chain(reads()).chain(round(100)).chain(reads()));
        let expected = (1..=size).map(|_| 0).chain(1..=size).chain(101..=100 + size);
        assert_eq!(meanings(items), Vec::from_iter(expected));
    }
}

#[test]
fn refined_declarations_keep_their_order() {
    let items = [var("a"), bind("a", 1), bind("a", 2), var("a"), bind("a", 3), var("a")];
    let tree = without_two::Tree::new(block(items));
    let found = uses(tree.root()).map(|node| tag(Decl::declaration(node)));
    assert_eq!(Vec::from_iter(found), [0, 1, 3]);
}

#[test]
fn a_renamed_binder_leaves_the_other_lookups_alone() {
    let names = || (1..=500).map(|tag| (format!("n{tag}"), tag));
    let items =
        names().map(|(name, tag)| bind(&name, tag)).chain(names().map(|(name, _)| var(&name)));
    let mut tree = Tree::with_options(block(Vec::from_iter(items)), Options::new().tracking(true));
    assert_eq!(tree.root().errors().len(), 0);
    let before = tree.evaluations().unwrap();
    let word = tree.root().items().get(6).and_then(|item| item.cast::<variant::Item::Word>());
    tree.set(word.unwrap().places().text, "n8".to_owned()).unwrap();
    assert_eq!(tree.root().errors(), &["8 repeats 7", "undefined n7"]);
    let evaluations = tree.evaluations().unwrap() - before;
    // Each of the 500 uses is a word too, and is asked whether it repeats a binder.
    assert!(evaluations < 550, "{evaluations}");
}

#[test]
fn edited_repeats_read_like_fresh_ones() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut word = |tag: u32| bind(&format!("n{}", rng.u8(..40)), if rng.bool() { tag } else { 0 });
    let mut items = Vec::from_iter((1..150).map(&mut word));
    let mut tree = Tree::with_options(block(items.clone()), Options::new().tracking(true));
    let readings = |tree: &Tree| {
        let meanings = uses(tree.root()).map(|node| tag(Decl::declaration(node)));
        (tree.root().errors().clone(), Vec::from_iter(meanings))
    };
    for step in 200..240 {
        assert_eq!(readings(&tree), readings(&Tree::new(block(items.clone()))), "{step}");
        items[step as usize * 37 % 149] = word(step);
        tree.update(block(items.clone()));
    }
}
