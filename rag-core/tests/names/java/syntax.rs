//! As much of Java as the cases need. Each node has the line of its name.

#[rag_core::ast]
pub mod ast {
    pub struct Program {
        pub packages: Vec<Package>,
    }

    pub struct Package {
        pub name: String,
        pub units: Vec<Unit>,
    }

    pub struct Unit {
        pub imports: Vec<Import>,
        pub classes: Vec<Class>,
    }

    pub enum Import {
        Single {
            ty: Type,
        },
        OnDemand {
            package: PackageName,
        },
        /// Without a member, it is on demand.
        Static {
            ty: Type,
            member: Option<String>,
        },
    }

    pub struct PackageName {
        pub name: String,
        pub line: u32,
    }

    /// Or an interface.
    pub struct Class {
        pub name: String,
        pub line: u32,
        pub access: Access,
        pub is_static: bool,
        pub bases: Vec<Type>,
        pub classes: Vec<Class>,
        pub fields: Vec<Field>,
        pub methods: Vec<Method>,
    }

    pub struct Field {
        pub name: String,
        pub line: u32,
        pub access: Access,
        pub is_static: bool,
        pub ty: Type,
        pub value: Option<Expr>,
    }

    pub struct Method {
        pub name: String,
        pub line: u32,
        pub access: Access,
        pub is_static: bool,
        pub params: Vec<Param>,
        pub result: Option<Expr>,
    }

    pub struct Param {
        pub name: String,
        pub line: u32,
        pub ty: Type,
    }

    pub enum Type {
        Primitive { name: String, line: u32 },
        Simple { name: String, line: u32 },
        InPackage { package: PackageName, name: String, line: u32 },
        Member { owner: Box<Type>, name: String, line: u32 },
    }

    /// An argument is a literal, of which only the type is kept.
    pub enum Expr {
        Literal,
        Name { name: String, line: u32 },
        Field { target: Box<Expr>, name: String, line: u32 },
        Call { name: String, line: u32, arguments: Vec<String> },
        Send { target: Box<Expr>, name: String, line: u32, arguments: Vec<String> },
    }

    #[data]
    #[derive(Clone, Copy, PartialEq)]
    pub enum Access {
        Public,
        Protected,
        Package,
        Private,
    }

    #[data]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Mistake {
        Undefined,
        Ambiguous,
        Private,
        Duplicate,
        Cyclic,
        Inapplicable,
    }
}
