//! A small checker, as a playground would hold one. `wasm.test.js` calls it and judges the answers.
#![expect(unsafe_code, reason = "exporting a function takes `no_mangle`")]

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

use rag_core::Options;

use self::language::*;

#[rag_core::ast]
mod ast {
    pub struct Program {
        pub defs: Vec<Def>,
    }

    pub struct Def {
        pub name: u32,
        pub exported: bool,
        pub body: Expr,
    }

    pub enum Expr {
        Number { number: u32 },
        Var { name: u32 },
        Add { left: Box<Expr>, right: Box<Expr> },
    }
}

#[rag_core::aspect(ast)]
mod checks {
    impl Program {
        #[coll]
        fn undefined(self) -> Vec<u32>;

        #[eq(_)]
        fn lookup(self, name: u32) -> Option<Def> {
            self.defs().iter().find(|def| def.name() == name)
        }

        #[syn]
        fn count_down(self, from: u32) -> u32 {
            if from == 0 { 0 } else { self.count_down(from - 1) + 1 }
        }

        #[syn(uncached)]
        fn count_down_uncached(self, from: u32) -> u32 {
            if from == 0 { 0 } else { self.count_down_uncached(from - 1) + 1 }
        }

        #[syn]
        fn endless(self) -> u32 {
            self.endless() + 1
        }

        /// One component, as deep as `from`.
        #[syn(circular = 0)]
        fn ring(self, from: u32, length: u32) -> u32 {
            self.ring((from + 1) % length, length).max(length)
        }
    }

    impl Def {
        #[coll]
        fn users(self) -> Vec<Def>;

        #[syn(circular = false)]
        fn is_live(self) -> bool {
            self.users().iter().any(|user| user.is_live()) || self.exported()
        }

        #[eq(_)]
        fn owner(self) -> Def {
            self
        }
    }

    impl Expr {
        #[inh]
        fn lookup(self, name: u32) -> Option<Def>;
        #[inh]
        fn owner(self) -> Def;
        #[inh]
        fn level(self) -> u32 {
            1
        }

        #[syn]
        fn sum(self) -> u32 {
            match self {
                Expr::Number(number) => number.number(),
                Expr::Var(_) => 0,
                Expr::Add(add) => add.left().sum() + add.right().sum(),
            }
        }
    }

    impl Expr::Add {
        #[eq(_)]
        fn level(self) -> u32 {
            self.level() + 1
        }
    }

    impl Expr::Var {
        #[syn]
        fn decl(self) -> Option<Def> {
            self.lookup(self.name())
        }

        #[contributes(undefined)]
        fn is_undefined(self) -> Option<u32> {
            self.decl().is_none().then(|| self.name())
        }

        #[contributes(Def::users, to = self.decl())]
        fn user(self) -> Def {
            self.owner()
        }
    }
}

rag_core::language!(mod language = ast + checks);

thread_local! {
    static TREE: RefCell<Tree> = RefCell::new(Tree::new(ast::Program { defs: vec![] }));
}

static HAS_REPORTED_A_CYCLE: AtomicBool = AtomicBool::new(false);

fn open(defs: Vec<ast::Def>, tracking: bool, profile: bool) {
    let options = Options::new().tracking(tracking).profile(profile);
    TREE.set(Tree::with_options(ast::Program { defs }, options));
}

fn read(read: impl FnOnce(Program<'_>) -> u32) -> u32 {
    TREE.with_borrow(|tree| read(tree.root()))
}

fn first_body(program: Program<'_>) -> Expr<'_> {
    program.defs().first().unwrap().body()
}

/// 0 is exported and uses 1, which uses the undefined 9. Nothing but each other uses 2 and 3.
#[unsafe(no_mangle)]
extern "C" fn open_sample(tracking: bool, profile: bool) {
    let def =
        |(name, used)| ast::Def { name, exported: name == 0, body: ast::Expr::Var { name: used } };
    open([(0, 1), (1, 9), (2, 3), (3, 2)].map(def).into(), tracking, profile);
}

/// One definition, which adds up so many ones in a tree that is as deep.
#[unsafe(no_mangle)]
extern "C" fn open_sum(terms: u32, tracking: bool, profile: bool) {
    let one = || ast::Expr::Number { number: 1 };
    let add = |left, _| ast::Expr::Add { left: Box::new(left), right: Box::new(one()) };
    let body = (1..terms).fold(one(), add);
    open(vec![ast::Def { name: 0, exported: true, body }], tracking, profile);
}

#[unsafe(no_mangle)]
extern "C" fn close() {
    open(vec![], false, false);
}

/// Lets a definition of the sample use another name.
#[unsafe(no_mangle)]
extern "C" fn set_use(def: usize, name: u32) {
    TREE.with_borrow_mut(|tree| {
        let Expr::Var(var) = tree.root().defs().get(def).unwrap().body() else { unreachable!() };
        tree.set(var.places().name, name).unwrap();
    });
}

#[unsafe(no_mangle)]
extern "C" fn set_deepest_number(number: u32) {
    TREE.with_borrow_mut(|tree| {
        let Expr::Number(deepest) = deepest(tree.root()) else { unreachable!() };
        tree.set(deepest.places().number, number).unwrap();
    });
}

fn deepest(program: Program<'_>) -> Expr<'_> {
    let mut expr = first_body(program);
    while let Expr::Add(add) = expr {
        expr = add.left();
    }
    expr
}

/// The undefined names, one bit for each.
#[unsafe(no_mangle)]
extern "C" fn undefined_names() -> u32 {
    read(|program| program.undefined().iter().map(|name| 1 << name).sum())
}

/// The live definitions, one bit for each.
#[unsafe(no_mangle)]
extern "C" fn live_names() -> u32 {
    read(|program| program.defs().iter().map(|def| u32::from(def.is_live()) << def.name()).sum())
}

#[unsafe(no_mangle)]
extern "C" fn sum() -> u32 {
    read(|program| first_body(program).sum())
}

#[unsafe(no_mangle)]
extern "C" fn deepest_level() -> u32 {
    read(|program| deepest(program).level())
}

#[unsafe(no_mangle)]
extern "C" fn count_down(from: u32) -> u32 {
    read(|program| program.count_down(from))
}

#[unsafe(no_mangle)]
extern "C" fn count_down_uncached(from: u32) -> u32 {
    read(|program| program.count_down_uncached(from))
}

#[unsafe(no_mangle)]
extern "C" fn ring(length: u32) -> u32 {
    read(|program| program.ring(0, length))
}

/// Traps, as each error does where nothing unwinds. Only the panic hook sees the message.
#[unsafe(no_mangle)]
extern "C" fn read_a_cycle() -> u32 {
    std::panic::set_hook(Box::new(|panic| {
        HAS_REPORTED_A_CYCLE
            .store(panic.to_string().contains("attribute cycle"), Ordering::Relaxed);
    }));
    read(|program| program.endless())
}

#[unsafe(no_mangle)]
extern "C" fn has_reported_a_cycle() -> bool {
    HAS_REPORTED_A_CYCLE.load(Ordering::Relaxed)
}

#[unsafe(no_mangle)]
extern "C" fn evaluations() -> u32 {
    TREE.with_borrow(|tree| tree.evaluations().unwrap().try_into().unwrap())
}

/// How often the profile has seen `decl` run. It prints the profile too, as a playground would.
#[unsafe(no_mangle)]
extern "C" fn profiled_decls() -> u32 {
    let profile = TREE.with_borrow(|tree| tree.profile().unwrap());
    assert!(profile.to_string().contains("decl"));
    let row = profile.rows().iter().find(|row| row.name == "decl").unwrap();
    row.evaluations.try_into().unwrap()
}
