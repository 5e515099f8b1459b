//! What a user allows or deprecates is allowed in generated code too. Warnings are errors here.

use language::*;

#[deprecated]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Old(u8);

#[derive(rag_core::Value)]
#[allow(deprecated)]
pub(crate) struct Dated<'t>(Line<'t>, Old);

#[rag_core::ast]
mod ast {
    #[deprecated]
    pub(crate) struct Text {
        #[allow(non_snake_case)]
        pub(crate) allLines: Vec<Line>,
    }

    #[expect(non_snake_case)]
    pub(crate) struct Line {
        pub(crate) lineNo: u8,
        #[allow(deprecated)]
        pub(crate) old: super::Old,
        #[deprecated = "count the words"]
        pub(crate) width: u8,
        pub(crate) word: word,
    }

    #[allow(non_camel_case_types)]
    pub(crate) enum word {
        short,
        #[deprecated]
        long,
    }

    #[data]
    #[deprecated]
    #[allow(dead_code)]
    pub(crate) struct Unused;

    #[group]
    #[allow(non_camel_case_types)]
    enum part {
        line(Line),
    }
}

#[rag_core::aspect(ast)]
mod facts {
    #[group]
    enum Small {
        #[allow(non_camel_case_types)]
        short(word::short),
    }

    #[forbid(unused_variables)]
    impl Line {
        #[syn]
        #[allow(non_snake_case)]
        fn isBig(self) -> bool {
            self.lineNo() > 1
        }

        #[syn]
        #[expect(non_snake_case)]
        fn isSmall(self) -> bool {
            !self.isBig()
        }

        #[syn]
        fn plus(self, #[allow(non_snake_case)] Step: u8) -> u8 {
            self.lineNo() + Step
        }

        #[syn]
        #[deprecated = "read `lineNo`"]
        #[must_use]
        fn number(self) -> u8 {
            self.lineNo()
        }

        #[syn(circular = crate::lints::Old(0))]
        #[cfg_attr(test, allow(deprecated))]
        fn older(self, _than: crate::lints::Old) -> crate::lints::Old {
            self.old()
        }

        #[syn]
        #[allow(deprecated)]
        fn dated(self) -> super::Dated<'_> {
            super::Dated(self, self.old())
        }

        #[contributes(olds)]
        #[allow(deprecated)]
        fn own(self) -> super::Old {
            self.old()
        }
    }

    impl Text {
        #![expect(deprecated)]

        #[coll]
        fn olds(self) -> Vec<super::Old>;

        #[subtree]
        fn empty(self) -> ast::Text {
            ast::Text { allLines: Vec::new() }
        }
    }
}

rag_core::language!(mod language = ast + facts);

#[test]
#[allow(deprecated)]
fn allowed_names_and_types_work() {
    let line = ast::Line { lineNo: 2, old: Old(5), width: 1, word: ast::word::long };
    let tree = Tree::new(ast::Text { allLines: vec![line] });
    let line = tree.root().allLines().first().unwrap();
    assert_eq!((line.isBig(), line.isSmall(), line.plus(3)), (true, false, 5));
    assert_eq!((line.older(Old(1)).0, tree.root().olds()[0].0, line.dated().1.0), (5, 5, 5));
    assert_eq!(line.dated().0, line);
    assert!(tree.root().empty().allLines().is_empty());
}

#[test]
fn readers_are_told_of_a_deprecation() {
    #[allow(deprecated)]
    let tree = Tree::new(ast::Text {
        allLines: vec![ast::Line { lineNo: 2, old: Old(5), width: 1, word: ast::word::short }],
    });
    let line = tree.root().allLines().first().unwrap();
    #[expect(deprecated)]
    let width = line.width();
    #[expect(deprecated)]
    let number = line.number();
    assert_eq!((width, number), (1, 2));
}
