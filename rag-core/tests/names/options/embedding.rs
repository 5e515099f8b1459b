//! Go's embedded fields. A name with `-` is unexported, and a type at the top stands for a package.

use rag_core::Handle;

use self::language::*;
use super::{ast, parse};

#[rag_core::aspect(ast)]
mod selectors {
    #[binders(name: String, unique, access = |from| self.is_exported() || self.package() == from.package())]
    pub enum Decl {
        Type(Item::Holder),
        Field(Item::Field),
    }

    #[uses(Decl)]
    pub enum Use {
        Name(Item::Name),
        #[within(self.owner().meaning())]
        Select(Item::Select),
    }

    #[scopes(Decl)]
    pub enum Scope {
        #[binds(items)]
        Program,
        #[binds(items in items)]
        #[inherits(self.heads().iter().filter_map(|it| it.meaning()), rank = depth, qualified)]
        Type(Item::Holder),
    }

    impl Node {
        #[syn(uncached)]
        fn package(self) -> Option<Item> {
            self.ancestors().filter_map(|it| it.cast()).last()
        }

        #[syn(uncached)]
        fn is_exported(self) -> bool {
            self.cast::<Item::Field>().is_none_or(|field| field.sign() == '+')
        }

        #[syn(uncached)]
        fn meaning(self) -> Option<Decl> {
            self.cast::<Use>()?.decl()
        }
    }
}

rag_core::language!(mod language = ast + selectors);

/// What each selector of a field finds.
fn selected(text: &str) -> Vec<String> {
    let tree = Tree::new(parse(text));
    let uses = tree.root().descendants().filter_map(|node| node.cast::<Use>());
    let finding = |it: Use<'_>| match it.decl() {
        Some(decl) => decl.number().to_string(),
        None if it.is_ambiguous() => format!("ambiguous of {}", it.candidates().len()),
        None if it.is_undefined() => "undefined".to_owned(),
        None => format!("private {}", it.inaccessible().unwrap().number()),
    };
    uses.filter(|it| it.name().starts_with(char::is_lowercase)).map(finding).collect()
}

#[test]
fn the_shallowest_field_wins_and_a_tie_is_ambiguous() {
    let types = "A{+x1 +y2 +z3} B(A){+x4} C{+x5 +y6} D(B C){+w7}";
    let found = selected(&format!("{types} D.w D.x D.y D.z D.v B.x"));
    assert_eq!(found, ["7", "ambiguous of 2", "6", "3", "undefined", "4"]);
}

#[test]
fn one_field_by_two_ways_of_one_depth_is_ambiguous() {
    let types = "Z{+z1} A(Z){+x2} B(A){} C(A){} D(B C){} E(A B){}";
    assert_eq!(
        selected(&format!("{types} D.x D.z E.x E.z")),
        ["ambiguous of 1", "ambiguous of 1", "2", "1"]
    );
}

#[test]
fn a_type_may_embed_itself() {
    assert_eq!(selected("A(B){+x1} B(A B){+y2} A.y B.x A.z"), ["2", "1", "undefined"]);
}

#[test]
fn an_unexported_field_of_another_package_hides_nothing() {
    let found = selected("P{ A(Q.B){-x1 -y2} Q.C.x Q.C.y } Q{ B{-x3} C(P.A){} C.x C.y P.A.x }");
    assert_eq!(found, ["1", "2", "3", "private 2", "3"]);
}

#[test]
fn embedded_fields_need_a_qualifier() {
    assert_eq!(selected("+x1 A{+x2 +y3} B(A){x y}"), ["1", "undefined"]);
}
