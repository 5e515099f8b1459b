//! Level 4 of Oberon-0: arrays and records.

/// The syntax, with that of all earlier levels.
#[rag_core::ast(extends(oberon_l3::language))]
#[allow(missing_docs, reason = "it reads as the grammar does")]
pub mod ast {
    #[extends(Type)]
    pub enum Structured {
        Array {
            length: Expr,
            item: Type,
            #[span]
            span: Span,
        },
        Record {
            fields: Vec<Fields>,
            #[span]
            span: Span,
        },
    }

    #[extends(Expr)]
    pub enum Part {
        Index {
            base: Expr,
            index: Expr,
            #[span]
            span: Span,
        },
        Select {
            base: Expr,
            field: FieldName,
            #[span]
            span: Span,
        },
    }

    pub struct Fields {
        pub names: Vec<String>,
        pub of: Type,
    }

    pub struct FieldName {
        pub name: String,
        #[span]
        pub span: Span,
    }
}

/// The types of arrays, records and their parts.
#[rag_core::aspect(ast, oberon_l3::language)]
pub mod structures {
    use std::collections::HashMap;

    impl Part {
        fn is_assignable(self) -> bool {
            true
        }

        #[syn(uncached)]
        fn lacking(self, expected: &str) -> String {
            format!("expected {expected}, found {}", self.base().ty().spelling())
        }
    }

    impl Structured::Array {
        #[eq(length)]
        fn in_constant(self) -> bool {
            true
        }

        fn form(self) -> String {
            let length = self.length().number().map(|it| format!("{it} ")).unwrap_or_default();
            format!("ARRAY {length}OF {}", self.item().resolved().spelling())
        }
    }

    impl Structured::Record {
        #[syn(uncached)]
        fn field(self, name: &str) -> Option<Fields> {
            self.fields_by_name().get(name).copied()
        }

        /// Of two fields of one name, the first counts.
        #[syn]
        fn fields_by_name(self) -> HashMap<String, Fields> {
            let sections = self.fields().iter().rev();
            sections.flat_map(|it| it.names().iter().map(move |name| (name.clone(), it))).collect()
        }

        fn form(self) -> String {
            "RECORD".into()
        }
    }

    #[rules(ty)]
    impl Part {
        fn indexing(self: Part::Index, base: Expr, index: Expr) -> Type {
            let array = type_of!(base).cast::<Structured::Array>();
            let Some(array) = premise!(array, base.error(&self.lacking("an array")));
            has_type!(index, self.integer(), index.is_no(self.integer()));
            let length = array.length().number()?;
            let at = index.number()?;
            let outside = format!("{} has no item {at}", array.spelling());
            premise!((0..length).contains(&at), index.error(&outside));
            array.item().resolved()
        }

        fn selection(self: Part::Select, base: Expr, field: FieldName) -> Type {
            let record = type_of!(base).cast::<Structured::Record>();
            let Some(record) = premise!(record, field.error(&self.lacking("a record")));
            let unknown = format!("{} has no field `{}`", record.spelling(), field.name());
            let Some(found) = premise!(record.field(field.name()), field.error(&unknown));
            found.of().resolved()
        }

        fn array(self: Structured::Array, length: Expr) {
            has_type!(length, self.integer(), length.is_no(self.integer()));
            premise!(length.number()? >= 0, length.error("the length is negative"));
        }

        fn record(self: Structured::Record, fields: _) {
            let count: usize = fields.iter().map(|it| it.names().len()).sum();
            premise!(self.fields_by_name().len() == count, self.error("two fields have one name"));
        }

        fn copying(self: Stmt::Assign, target: Expr) {
            let whole = format!("{} cannot be assigned as a whole", target.ty().spelling());
            premise!(target.ty().cast::<Structured>().is_none(), target.error(&whole));
        }

        fn parameter(self: Param, by_reference: bool, of: Type) {
            if premise!(matches!(of, Type::Named(_)), of.error("expected the name of a type")) {
                let ty = of.resolved().cast::<Structured>()?;
                premise!(
                    by_reference,
                    self.error(&format!("{} must be passed by VAR", ty.spelling()))
                );
            }
        }
    }
}

rag_core::language! {
    /// All of Oberon-0.
    pub mod language = oberon_l3::language + ast + structures;
}
