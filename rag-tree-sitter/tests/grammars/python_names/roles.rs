//! What each identifier does. The grammar has one kind of node for them all.

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Read,
    /// It is assigned, defined, imported or deleted.
    Target,
    /// A target of `:=`.
    Walrus,
    /// A parameter, or a target of a comprehension.
    Local,
    /// In a `case`, where a name may be read or assigned.
    Pattern,
    Global,
    Nonlocal,
    /// An attribute, a keyword or a module.
    Label,
}

#[rag_core::aspect(crate::ast)]
pub mod roles {
    use super::Role::{self, *};

    impl Node {
        #[inh]
        fn role(self) -> Role {
            Read
        }
    }

    #[group]
    pub enum Assigning {
        Assignment,
        AugmentedAssignment,
        ForStatement,
    }

    #[group]
    pub enum Defining {
        FunctionDefinition,
        ClassDefinition,
        ImportStatement,
        ImportFromStatement,
        FutureImportStatement,
    }

    #[group]
    pub enum Renaming {
        AliasedImport,
        AsPattern,
        ExceptClause,
    }

    #[group]
    pub enum Signature {
        Parameters,
        LambdaParameters,
    }

    /// All below these is read, even where they stand in a target or among parameters.
    #[group]
    pub enum Reading {
        Subscript,
        Type,
    }

    #[group]
    pub enum Defaulted {
        DefaultParameter,
        TypedDefaultParameter,
    }

    impl Assigning {
        #[eq(left)]
        fn role(self) -> Role {
            Target
        }
    }

    impl Defining {
        #[eq(name)]
        fn role(self) -> Role {
            Target
        }
    }

    impl Renaming {
        #[eq(alias)]
        fn role(self) -> Role {
            Target
        }
    }

    impl DeleteStatement {
        #[eq(_)]
        fn role(self) -> Role {
            Target
        }
    }

    impl NamedExpression {
        #[eq(name)]
        fn role(self) -> Role {
            Walrus
        }
    }

    impl Signature {
        #[eq(_)]
        fn role(self) -> Role {
            Local
        }
    }

    impl ForInClause {
        #[eq(left)]
        fn role(self) -> Role {
            Local
        }
    }

    impl Reading {
        #[eq(_)]
        fn role(self) -> Role {
            Read
        }
    }

    impl Defaulted {
        #[eq(value)]
        fn role(self) -> Role {
            Read
        }
    }

    impl GlobalStatement {
        #[eq(_)]
        fn role(self) -> Role {
            Global
        }
    }

    impl NonlocalStatement {
        #[eq(_)]
        fn role(self) -> Role {
            Nonlocal
        }
    }

    impl Attribute {
        #[eq(object)]
        fn role(self) -> Role {
            Read
        }

        #[eq(attribute)]
        fn role(self) -> Role {
            Label
        }
    }

    impl KeywordArgument {
        #[eq(name)]
        fn role(self) -> Role {
            Label
        }
    }

    impl MemberType {
        #[eq(items[index])]
        fn role(self) -> Role {
            if index == 0 { Read } else { Label }
        }
    }

    impl AliasedImport {
        #[eq(name)]
        fn role(self) -> Role {
            Label
        }
    }

    impl ImportFromStatement {
        #[eq(module_name)]
        fn role(self) -> Role {
            Label
        }
    }

    impl CaseClause {
        #[eq(items)]
        fn role(self) -> Role {
            Pattern
        }
    }

    impl ClassPattern {
        #[eq(items[index])]
        fn role(self) -> Role {
            if index == 0 { Read } else { Pattern }
        }
    }

    impl KeywordPattern {
        #[eq(items[index])]
        fn role(self) -> Role {
            if index == 0 { Label } else { Pattern }
        }
    }

    impl DottedName {
        #[eq(items[index])]
        fn role(self) -> Role {
            match self.role() {
                _ if index > 0 => Label,
                Pattern if self.items().len() > 1 => Read,
                role => role,
            }
        }
    }
}
