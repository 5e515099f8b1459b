//! `#[region]` may stand on a struct, on a variant and on a whole enum.

#[rag_core::ast]
#[allow(dead_code)]
mod ast {
    #[region]
    pub(crate) struct File {
        pub(crate) items: Vec<Item>,
        pub(crate) notes: Vec<Note>,
    }

    pub(crate) enum Item {
        #[region]
        Function,
        #[cfg_attr(test, region)]
        Class,
        Import,
    }

    #[region]
    pub(crate) enum Note {
        Short,
        Long,
    }
}

#[test]
fn the_marked_kinds_are_regions() {
    let regions = ast::__RAG_GRAMMAR.kinds.iter().filter(|kind| kind.is_region);
    let names: Vec<_> = regions.map(|kind| kind.name).collect();
    assert_eq!(names, ["File", "Item::Function", "Item::Class", "Note::Short", "Note::Long"]);
}
