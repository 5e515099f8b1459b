//! `regions` may list a struct, a variant, a whole enum and a group.

#[rag_core::ast(regions(File, Item::Function, Note, Optional))]
#[allow(dead_code)]
mod ast {
    pub(crate) struct File {
        pub(crate) items: Vec<Item>,
        pub(crate) notes: Vec<Note>,
    }

    pub(crate) enum Item {
        Function,
        #[cfg(test)]
        Class,
        Import,
    }

    pub(crate) enum Note {
        Short,
        Long,
    }

    #[group]
    pub(crate) enum Optional {
        #[cfg(test)]
        Class(Item::Class),
    }
}

#[test]
fn the_listed_kinds_are_regions() {
    let regions = ast::__RAG_GRAMMAR.kinds.iter().filter(|kind| kind.is_region);
    let names: Vec<_> = regions.map(|kind| kind.name).collect();
    assert_eq!(names, ["File", "Item::Function", "Item::Class", "Note::Short", "Note::Long"]);
}
