//! A field for each method that the engine gives a handle.

macro_rules! fields {
    ($($name:ident),*) => {
        #[rag_core::ast]
        mod ast {
            pub(crate) enum Wrapper {
                Record(Record),
            }

            pub(crate) struct Record {
                $(pub(crate) $name: &'static str,)*
            }
        }

        rag_core::language!(mod language = ast);

        #[test]
        fn a_field_wins_on_a_handle_and_on_a_reference() {
            use language::*;
            let record = ast::Record { $($name: stringify!($name),)* };
            let tree = Tree::new(ast::Wrapper::Record(record));
            let wrapper = &tree.root();
            let record = &tree.root().field0();
            $(
                let read = [tree.root().$name(), wrapper.$name(), record.$name()];
                assert_eq!(read, [stringify!($name); 3]);
            )*
            assert_eq!(rag_core::Handle::kind(record), "Record");
        }

        /// A new one would take calls away from users' fields and attributes of its name.
        #[test]
        fn handles_have_no_other_method() {
            let lines = include_str!("../../src/api/handle.rs").lines();
            let signatures = lines.filter_map(|line| line.strip_prefix("    fn "));
            let mut names: Vec<_> = signatures.filter_map(|rest| rest.split(['(', '<']).next()).collect();
            names.sort_unstable();
            assert_eq!(names, [$(stringify!($name)),*]);
        }
    };
}

fields! {
    ancestors, as_written, cast, children, descendants, id, kind, original, parent, places, root,
    source_range, to_ast
}
