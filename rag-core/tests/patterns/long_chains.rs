//! Lookups along thousands of scopes, which are nested or inherit each other.

use std::cell::Cell;

use rag_core::{Handle, Options};

use self::language::*;

thread_local! {
    static LOOKS: Cell<usize> = const { Cell::new(0) };
}

/// Counts how often it is compared.
#[derive(Clone, Copy, Debug, Eq, Hash)]
#[expect(clippy::derived_hash_with_manual_eq, reason = "they agree")]
pub struct Name(u32);

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        LOOKS.set(LOOKS.get() + 1);
        self.0 == other.0
    }
}

#[rag_core::ast]
#[rustfmt::skip]
mod ast {
    pub enum Item {
        Let { name: super::Name, level: usize },
        Var { name: super::Name, level: usize },
        Block { items: Vec<Item> },
        Class { parents: Vec<usize>, items: Vec<Item> },
        Sealed { items: Vec<Item> },
        Shifted { items: Vec<Item> },
        Lenient { items: Vec<Item> },
    }
}

#[rag_core::aspect(ast)]
mod names {
    use super::Name;

    #[binders(name: Name)]
    pub enum Decl {
        Let(Item::Let),
    }

    #[uses(Decl)]
    pub enum Use {
        Var(Item::Var),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        #[in_order(items)]
        Block(Item::Block),
        #[binds(items)]
        #[inherits(self.parents().iter().map(|&index| self.sibling(index)))]
        Class(Item::Class),
        #[binds(items)]
        #[barrier]
        Sealed(Item::Sealed),
        #[binds(items)]
        Lenient(Item::Lenient),
    }

    impl Item::Class {
        #[syn(uncached)]
        fn sibling(self, index: usize) -> Item {
            self.root().cast::<Item::Block>().unwrap().items().get(index).unwrap()
        }
    }

    impl Item::Shifted {
        #[eq(items)]
        fn lookup(self, name: Name) -> Option<Decl> {
            self.lookup(Name(name.0 + 1))
        }
    }

    impl Item::Lenient {
        fn lookup_in_scope(self, name: Name) -> Option<Decl> {
            self.declarations().into_iter().find(|decl| decl.declared_name().0 / 8 == name.0 / 8)
        }
    }
}

rag_core::language!(mod language = ast + names);

#[derive(Clone, Copy)]
enum Form {
    Block,
    Class,
    Sealed,
    Shifted,
    Lenient,
}

/// It declares a name, uses one, and holds the next level.
struct Level {
    form: Form,
    declared: u32,
    used: u32,
}

fn nest(levels: &[Level]) -> ast::Item {
    let innermost = ast::Item::Block { items: Vec::new() };
    levels.iter().enumerate().rev().fold(innermost, |inner, (level, it)| {
        let declaration = ast::Item::Let { name: Name(it.declared), level };
        let items = vec![declaration, ast::Item::Var { name: Name(it.used), level }, inner];
        match it.form {
            Form::Block => ast::Item::Block { items },
            Form::Class => ast::Item::Class { parents: Vec::new(), items },
            Form::Sealed => ast::Item::Sealed { items },
            Form::Shifted => ast::Item::Shifted { items },
            Form::Lenient => ast::Item::Lenient { items },
        }
    })
}

/// For each use, the level of its declaration.
fn found(tree: &Tree) -> Vec<Option<usize>> {
    let uses = tree.root().descendants().filter_map(|node| node.cast::<Use<'_>>());
    uses.map(|it| it.decl().map(|Decl::Let(decl)| decl.level())).collect()
}

fn expected(levels: &[Level], from: usize) -> Option<usize> {
    let mut name = levels[from].used;
    for (index, level) in levels[..=from].iter().enumerate().rev() {
        match level.form {
            Form::Shifted => name += 1,
            Form::Lenient if level.declared / 8 == name / 8 => return Some(index),
            _ if level.declared == name => return Some(index),
            Form::Sealed => return None,
            Form::Block | Form::Class | Form::Lenient => {}
        }
    }
    None
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn leaps_pass_no_declaration_and_no_equation() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut levels = || -> Vec<Level> {
        let level = |index| Level {
            form: match index {
                200 => Form::Sealed,
                _ if index % 10 == 1 => Form::Class,
                _ if index % 500 == 300 => Form::Shifted,
                _ if index % 300 == 50 => Form::Lenient,
                _ => Form::Block,
            },
            declared: random.u32(..1500),
            used: random.u32(..1500),
        };
        (0..1500).map(level).collect()
    };
    let mut tree = Tree::with_options(nest(&[]), Options::new().tracking(true));
    for levels in [levels(), levels()] {
        let expected: Vec<_> = (0..levels.len()).map(|from| expected(&levels, from)).collect();
        assert_eq!(found(&Tree::new(nest(&levels))), expected);
        tree.update(nest(&levels));
        assert_eq!(found(&tree), expected);
    }
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn a_lookup_costs_about_the_same_at_any_depth() {
    let looks_at = |depth: u32| {
        let level = |index| Level { form: Form::Block, declared: index, used: index % 7 };
        let tree = Tree::new(nest(&(0..depth).map(level).collect::<Vec<_>>()));
        let uses = tree.root().descendants().filter_map(|node| node.cast::<Use<'_>>());
        let innermost = uses.last().unwrap();
        innermost.lookup(Name(depth));
        LOOKS.set(0);
        assert_eq!(innermost.lookup(Name(0)).map(|Decl::Let(decl)| decl.level()), Some(0));
        LOOKS.get()
    };
    let shallow = looks_at(2_000);
    let deep = looks_at(20_000);
    assert!(deep < shallow + 200, "{shallow} and {deep}");
}

/// Class number `n` declares the name `names[n]`, and inherits `parents[n]`.
fn classes(names: &[u32], parents: &[Vec<usize>]) -> Tree {
    let class = |(level, (&name, parents)): (usize, (&u32, &Vec<usize>))| ast::Item::Class {
        parents: parents.clone(),
        items: vec![ast::Item::Let { name: Name(name), level }],
    };
    Tree::new(ast::Item::Block {
        items: names.iter().zip(parents).enumerate().map(class).collect(),
    })
}

fn member(tree: &Tree, class: usize, name: u32) -> Option<usize> {
    let class =
        tree.root().cast::<variant::Item::Block<'_>>()?.items().get(class)?.cast::<Scope<'_>>()?;
    class.lookup_member(Name(name)).map(|Decl::Let(decl)| decl.level())
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn leaps_keep_the_order_of_a_search_through_forks_and_cycles() {
    const CLASSES: usize = 600;
    let mut random = fastrand::Rng::with_seed(2);
    for forks in [0, 3, 10, 40] {
        let names: Vec<u32> = (0..CLASSES).map(|_| random.u32(..300)).collect();
        let mut parents: Vec<_> = (1..=CLASSES).map(|next| vec![next % CLASSES]).collect();
        for _ in 0..forks {
            parents[random.usize(..CLASSES)].insert(random.usize(..2), random.usize(..CLASSES));
        }
        let tree = classes(&names, &parents);
        for start in 0..CLASSES {
            let name = random.u32(..300);
            let mut seen = [false; CLASSES];
            let mut waiting = vec![start];
            let mut order = std::iter::from_fn(|| {
                let mut unseen = std::iter::from_fn(|| waiting.pop()).filter(|&it| !seen[it]);
                let class = unseen.next()?;
                seen[class] = true;
                waiting.extend(parents[class].iter().rev());
                Some(class)
            });
            assert_eq!(member(&tree, start, name), order.find(|&class| names[class] == name));
        }
    }
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn a_member_costs_about_the_same_on_a_chain_of_any_length() {
    let names: Vec<u32> = (0..10_000).collect();
    let parents: Vec<_> =
        (0..10_000_usize).map(|index| Vec::from_iter(index.checked_sub(1))).collect();
    let tree = classes(&names, &parents);
    assert_eq!(member(&tree, 9_999, 10_000), None);
    LOOKS.set(0);
    assert_eq!(member(&tree, 9_999, 0), Some(0));
    assert!(LOOKS.get() < 300, "{}", LOOKS.get());
}
