//! A tree that loads files and inputs has the values of a fresh one: after any changes to them, with
//! any budget, on any threads, and whichever reads were cancelled.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use rag_core::{Canceller, FieldsHandle, Input, Options, catch};

use self::language::*;
use crate::{check_graph, each_seed};

const PATHS: u8 = 12;

/// What a definition of this name weighs.
#[derive(PartialEq, Eq, Hash)]
pub struct Weight(u8);

impl Input for Weight {
    type Value = u32;
}

// The root is a region too, of which no loaded file is a part.
#[rag_core::ast(regions(Project, File::Module, Def))]
mod ast {
    #[derive(Clone, Debug)]
    pub struct Project {
        pub depth: u32,
        pub files: Vec<File>,
    }

    #[derive(Clone, Debug)]
    pub enum File {
        Module {
            imports: Vec<u8>,
            defs: Vec<Def>,
        },
        /// It is rewritten to a module that imports one.
        Alias {
            target: u8,
        },
    }

    #[derive(Clone, Debug)]
    pub struct Def {
        pub name: u8,
        pub uses: Vec<Use>,
        #[span]
        pub span: std::ops::Range<usize>,
    }

    #[derive(Clone, Debug)]
    pub struct Use {
        pub name: u8,
    }
}

#[rag_core::aspect(ast)]
mod meaning {
    use std::collections::BTreeSet;

    impl Project {
        #[eq(files)]
        fn level(self) -> u32 {
            self.depth()
        }

        #[syn]
        fn file(self, number: u8) -> Option<File> {
            rag_core::load(self, format!("lib/../{number}")).ok()
        }
    }

    impl File::Alias {
        #[rewrite]
        fn expand(self) -> Option<ast::File> {
            Some(ast::File::Module { imports: vec![self.target()], defs: Vec::new() })
        }
    }

    impl File {
        #[inh]
        fn level(self) -> u32;

        #[syn]
        fn imported(self) -> Vec<File> {
            let File::Module(module) = self else { return Vec::new() };
            module.imports().iter().filter_map(|&number| self.root().file(number)).collect()
        }

        #[syn(circular = BTreeSet::new())]
        fn visible(self) -> BTreeSet<u8> {
            let own = self.own().iter().map(|def| def.name());
            own.chain(self.imported().iter().flat_map(|file| file.visible()).copied()).collect()
        }

        #[syn]
        fn find(self, name: u8) -> Option<Def> {
            let all = std::iter::once(&self).chain(self.imported()).flat_map(|file| file.own());
            all.copied().find(|def| def.name() == name)
        }

        #[coll]
        fn own(self) -> Vec<Def>;

        #[coll]
        fn report(self) -> Vec<String>;
    }

    impl File::Module {
        #[eq(defs)]
        fn home(self) -> File {
            self.into()
        }
    }

    impl Def {
        #[inh]
        fn home(self) -> File;

        #[contributes(own)]
        fn is_own(self) -> Def {
            self
        }

        #[subtree]
        fn implicit(self) -> ast::Use {
            ast::Use { name: self.name() + 1 }
        }

        #[syn]
        fn weight(self) -> u32 {
            rag_core::input(self, super::Weight(self.name())) + self.home().level()
        }

        #[contributes(report)]
        fn describe(self) -> String {
            let found = self.uses().iter().chain([self.implicit()]).map(|usage| {
                let def = self.home().find(usage.name())?;
                Some((rag_core::path_of(def), def.span().clone(), def.weight()))
            });
            format!("{:?}", Vec::from_iter(found))
        }
    }
}

rag_core::language!(mod language = ast + meaning);

/// What the loaders give.
#[derive(Clone, Default)]
struct Outside {
    files: BTreeMap<String, ast::File>,
    weights: BTreeMap<u8, u32>,
    /// It cancels once so many more things have been loaded.
    fuse: Option<(u8, Canceller)>,
}

impl Outside {
    fn burn(&mut self) {
        match &mut self.fuse {
            Some((0, canceller)) => canceller.cancel(),
            Some((left, _)) => *left -= 1,
            None => {}
        }
    }
}

fn loading(outside: &Arc<Mutex<Outside>>, options: Options) -> Options {
    let [for_files, for_weights] = [(); 2].map(|()| Arc::clone(outside));
    let file = move |path: &Path| {
        let mut outside = for_files.lock().unwrap();
        outside.burn();
        outside.files.get(path.to_str().unwrap()).cloned().ok_or(ErrorKind::NotFound.into())
    };
    options.file_loader(file).loader(move |Weight(name): &Weight| {
        let mut outside = for_weights.lock().unwrap();
        outside.burn();
        outside.weights.get(name).copied().unwrap_or(0)
    })
}

fn random_file(rng: &mut Rng) -> ast::File {
    if rng.u8(..6) == 0 {
        return ast::File::Alias { target: rng.u8(..PATHS) };
    }
    let imports = (0..rng.u8(..4)).map(|_| rng.u8(..PATHS)).collect();
    let defs = (0..rng.usize(..4)).map(|index| {
        let uses = (0..rng.u8(..3)).map(|_| ast::Use { name: rng.u8(..6) }).collect();
        ast::Def { name: rng.u8(..6), uses, span: 10 * index + 1..10 * index + 5 }
    });
    ast::File::Module { imports, defs: defs.collect() }
}

/// The listed files come after the loaded ones.
fn read(tree: &Tree, number: u8) -> Option<String> {
    let root = tree.root();
    let file = match number.checked_sub(PATHS) {
        Some(index) => root.files().get(index.into())?,
        None => root.file(number)?,
    };
    Some(format!("{:?} {:?} {:?}", rag_core::path_of(file), file.visible(), file.report()))
}

struct Session {
    rng: Rng,
    tree: Tree,
    outside: Arc<Mutex<Outside>>,
    /// What a fresh tree is made of. It has what has been set or edited too.
    project: ast::Project,
    expected: Outside,
}

impl Session {
    fn edit(&mut self) {
        let Session { rng, tree, outside, project, expected } = self;
        let outside = &mut *outside.lock().unwrap();
        let path = rng.u8(..PATHS).to_string();
        let name = rng.u8(..6);
        let file = random_file(rng);
        match rng.u8(..9) {
            0 | 1 => {
                outside.files.insert(path.clone(), file.clone());
                expected.files.insert(path.clone(), file);
                tree.forget_file(path);
            }
            2 => {
                outside.files.remove(&path);
                expected.files.remove(&path);
                tree.forget_file(path);
            }
            3 => {
                expected.files.insert(path.clone(), file.clone());
                tree.set_file(path, file).unwrap();
            }
            4 => {
                outside.weights.insert(name, rng.u32(..3));
                expected.weights.insert(name, outside.weights[&name]);
                tree.forget_input(Weight(name)).unwrap();
            }
            5 => {
                expected.weights.insert(name, rng.u32(..3));
                tree.set_input(Weight(name), expected.weights[&name]).unwrap();
            }
            6 => {
                project.depth = rng.u32(..3);
                project.files[usize::from(name % 2)] = file;
                tree.update(project.clone());
            }
            7 if name == 0 => {
                // The files go with their parent.
                expected.files.clone_from(&outside.files);
                tree.replace(tree.root().id(), project.clone()).unwrap();
            }
            _ => _ = tree.trim(),
        }
    }

    /// An edit inside a loaded file, which the loader knows nothing of.
    fn edit_in_file(&mut self) {
        let Session { rng, tree, expected, .. } = self;
        let number = rng.u8(..PATHS);
        let Some(ast::File::Module { defs, .. }) = expected.files.get_mut(&number.to_string())
        else {
            return;
        };
        let Some(File::Module(module)) = tree.root().file(number) else { panic!("no module") };
        if defs.is_empty() {
            return;
        }
        if rng.bool() {
            defs[0].name = rng.u8(..6);
            tree.set(module.defs().get(0).unwrap().places().name, defs[0].name).unwrap();
        } else {
            defs.iter_mut().for_each(|def| def.span = def.span.start + 2..def.span.end + 2);
            tree.move_spans(module.id(), 0..0, 2).unwrap();
        }
    }

    fn compare(&mut self) {
        let Session { rng, tree, outside, project, expected } = self;
        let fresh = loading(&Arc::new(Mutex::new(expected.clone())), Options::new());
        let fresh = Tree::with_options(project.clone(), fresh);
        if rng.u8(..4) == 0 {
            outside.lock().unwrap().fuse = Some((rng.u8(..4), tree.canceller()));
        }
        let threads =
            Vec::from_iter((0..rng.u8(1..4)).map(|_| [(); 3].map(|()| rng.u8(..PATHS + 2))));
        std::thread::scope(|scope| {
            for numbers in threads {
                let (tree, fresh) = (&*tree, &fresh);
                scope.spawn(move || {
                    for number in numbers {
                        match catch(|| read(tree, number)) {
                            Ok(value) => assert_eq!(value, read(fresh, number), "file {number}"),
                            Err(error) => assert_eq!(error.kind(), rag_core::ErrorKind::Cancelled),
                        }
                    }
                });
            }
        });
        outside.lock().unwrap().fuse = None;
        tree.canceller().resume();
        check_graph(tree);
    }
}

#[test]
fn files_and_inputs_change() {
    each_seed(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let files = (0..PATHS).map(|number| (number.to_string(), random_file(&mut rng)));
        let expected = Outside { files: files.collect(), ..Outside::default() };
        let outside = Arc::new(Mutex::new(expected.clone()));
        let project =
            ast::Project { depth: 0, files: vec![random_file(&mut rng), random_file(&mut rng)] };
        let options = Options::new().tracking(seed % 4 != 0);
        let budget = [None, Some(0), Some(30)][seed as usize % 3];
        let options = budget.into_iter().fold(options, Options::budget);
        // Some files are there from the start, and one of those is given twice.
        let given = expected
            .files
            .iter()
            .cycle()
            .take([0, 2, usize::from(PATHS) + 1, 0, 3][seed as usize % 5]);
        let fill = |files: &rag_core::InitialFiles| {
            given.into_iter().try_for_each(|(path, file)| files.add(path, file.clone()))
        };
        let tree = Tree::with_files(project.clone(), loading(&outside, options), fill).unwrap();
        let mut session = Session { rng, tree, outside, project, expected };
        for _ in 0..80 {
            match session.rng.u8(..6) {
                0..3 => session.edit(),
                3 => session.edit_in_file(),
                _ => session.compare(),
            }
        }
    });
}
