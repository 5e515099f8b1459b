//! The language of the example `modules`, and projects in it.

#[path = "../../../examples/modules/loading.rs"]
mod loading;
#[path = "../../../examples/modules/names.rs"]
mod names;
#[path = "../../../examples/modules/parser.rs"]
mod parser;
#[path = "../../../examples/modules/servers.rs"]
#[expect(dead_code, reason = "only the server that loads on demand is measured")]
mod servers;
#[path = "../../../examples/modules/syntax.rs"]
mod syntax;

use std::ops::Range;

use fastrand::Rng;

pub use self::servers::modules::Tree;
use self::servers::modules::*;
pub use self::servers::on_demand;
pub use self::syntax::ast;

const DEFINITIONS: usize = 100;
/// So many files import each other in a ring.
pub const RING: usize = 10;

/// Each definition names two of its own file, one that it imports, and one of any of `others`.
pub fn text(file: usize, others: Range<usize>) -> String {
    let mut rng = Rng::with_seed(file as u64);
    let next = file - file % RING + (file + 1) % RING;
    let mut text = format!("import m{next};\n");
    for number in 0..DEFINITIONS {
        let [first, second, imported, qualified] = [(); 4].map(|()| rng.usize(..DEFINITIONS));
        let other = rng.usize(others.clone());
        text += &format!("def d{file}_{number} = d{file}_{first} d{file}_{second} ");
        text += &format!("d{next}_{imported} m{other}.d{other}_{qualified};\n");
    }
    text
}

pub fn parse(file: usize, text: &str) -> ast::File {
    parser::parse(format!("m{file}.defs").as_ref(), text).expect("a generated file parses")
}

/// The file, the place and the message of each error.
pub fn errors(tree: &Tree) -> Vec<(usize, Option<Range<usize>>, String)> {
    let mut all = Vec::new();
    for (number, file) in tree.root().files().iter().enumerate() {
        let errors = file.errors().iter();
        all.extend(errors.map(|(node, message)| (number, node.source_range(), message.clone())));
    }
    all
}
