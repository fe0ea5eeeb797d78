//! Modules and declarations.

use super::pairs::{Record, parse_unit};
use super::{Entry, Lowering, Pair, Pairs, Rule, missing, scene};
use crate::diagnostic::{Code, Fallible, Fault, quoted};
use crate::text::characters::leading_name;
use crate::tree::{Form, Group, Kind, Mark};
use crate::xquery::lexeme::Lexeme;

/// What a module has had so far.
#[derive(Default)]
struct Outline {
    units: usize,
    /// Where the main or library module starts.
    body: Option<Mark>,
    library: Option<usize>,
    prolog: Option<Mark>,
    first_definition: Option<usize>,
}

impl Lowering<'_> {
    pub(super) fn module(&mut self, entry: Entry) -> Fallible {
        let root = self.out.mark(0);
        let mut outline = Outline::default();
        let mut records = Vec::new();
        let mut offset = 0;
        loop {
            self.next_unit(offset, entry, &mut records)?;
            let unit = Pairs(&records).required();
            // A fault swallows the rest of the text, so only the last unit can have one.
            if unit.end == self.source.len() {
                missing::check(self.source, unit, self.version)?;
            }
            let pair = unit.first();
            if matches!(pair.rule, Rule::QueryBody | Rule::EOI) {
                self.end_of_module(pair, &outline)?;
                self.out.wrap(Kind::Module, root);
                return Ok(());
            }
            self.unit(pair, &mut outline)?;
            outline.units += 1;
            offset = unit.end;
        }
    }

    /// pest needs much memory for a long unit, so ever longer looks at its start come first, and may refuse it for its depth.
    fn next_unit(&self, offset: usize, entry: Entry, records: &mut Vec<Record>) -> Fallible {
        const LOOKS: [usize; 3] = [256 << 10, 2 << 20, 8 << 20];
        for length in LOOKS.into_iter().filter(|length| offset + 2 * length < self.source.len()) {
            let Some(start) = (offset + length..).find_map(|end| self.source.get(..end)) else { break };
            parse_unit(start, offset, entry, records)?;
            let unit = Pairs(records).required();
            if unit.end < start.len() {
                return Ok(());
            }
            unit.descendants().try_for_each(|pair| self.check_chains(pair.inner()))?;
        }
        parse_unit(self.source, offset, entry, records)
    }

    fn unit(&mut self, pair: Pair, outline: &mut Outline) -> Fallible {
        let mut inner = pair.inner();
        match pair.rule {
            Rule::VersionDecl if outline.units > 0 => {
                Err(Fault::syntax(pair.start, "the version declaration must come first, and only once"))
            }
            Rule::VersionDecl => self.node(Kind::VersionDecl, pair.start, |this| {
                if let Some(version) = inner.take_if(Rule::StringLiteral) {
                    this.string(Kind::Version, version)?;
                }
                inner.try_for_each(|encoding| this.encoding(encoding.first()))
            }),
            Rule::ModuleDecl if outline.body.is_some() => Err(Fault::syntax(
                pair.start,
                "the module declaration must come before all other declarations, and only once",
            )),
            Rule::ModuleDecl => {
                (outline.body, outline.library) = (Some(self.mark(pair)), Some(pair.start));
                self.namespace_binding(Kind::ModuleDecl, pair)
            }
            _ => {
                outline.body.get_or_insert(self.mark(pair));
                outline.prolog.get_or_insert(self.mark(pair));
                self.declaration(pair)?;
                match (self.out.last().kind.is(Group::Definition), outline.first_definition) {
                    (true, None) => outline.first_definition = Some(pair.start),
                    (false, Some(first)) => {
                        let message =
                            "this declaration must come before all variable, function and option declarations";
                        return Err(Fault::syntax(pair.start, message).related(first, "the first of those is here"));
                    }
                    _ => {}
                }
                Ok(())
            }
        }
    }

    fn end_of_module(&mut self, pair: Pair, outline: &Outline) -> Fallible {
        if let Some(prolog) = outline.prolog {
            self.out.wrap(Kind::Prolog, prolog);
        }
        let body = outline.body.unwrap_or(self.mark(pair));
        match (pair.rule, outline.library) {
            (Rule::EOI, Some(_)) => self.out.wrap(Kind::LibraryModule, body),
            (Rule::EOI, None) if outline.units == 0 => {
                return Err(Fault::syntax(0, "the input is empty: it holds no query"));
            }
            (Rule::EOI, None) => {
                let fault =
                    Fault::syntax(scene::end_of_previous_token(self.source, pair.start), "the query body is missing");
                return Err(fault.help("end with an expression, or begin with `module namespace` for a library"));
            }
            (_, Some(library)) => {
                let fault = Fault::syntax(pair.start, "a library module has only declarations, and no query body");
                return Err(fault.related(library, "this makes it a library module"));
            }
            (_, None) => {
                self.expr_in(Kind::QueryBody, pair)?;
                self.out.wrap(Kind::MainModule, body);
            }
        }
        Ok(())
    }

    fn encoding(&mut self, literal: Pair) -> Fallible {
        let name = Lexeme::String('"').decode(self.text(literal), literal.start)?;
        if !crate::text::encoding::is_well_formed_name(&name) {
            return Err(Fault::new(
                Code::BadEncodingName,
                literal.start,
                format!("{} is not the name of an encoding", quoted(&name)),
            ));
        }
        self.string(Kind::Encoding, literal)
    }

    fn namespace_binding(&mut self, kind: Kind, pair: Pair) -> Fallible {
        let mut inner = pair.inner();
        self.node(kind, pair.start, |this| {
            this.name(Kind::Prefix, inner.required())?;
            this.string(Kind::Uri, inner.required())
        })
    }

    fn declaration(&mut self, pair: Pair) -> Fallible {
        let mark = self.mark(pair);
        let mut inner = pair.inner();
        let kind = match pair.rule {
            Rule::AnnotatedDecl => return self.annotated_declaration(pair),
            Rule::NamespaceDecl => return self.namespace_binding(Kind::NamespaceDecl, pair),
            Rule::BoundarySpaceDecl => {
                self.preserves_space = self.text(pair.first()) == "preserve";
                return self.word(Kind::BoundarySpaceDecl, pair.first());
            }
            Rule::BaseURIDecl => return self.string(Kind::BaseUriDecl, pair.first()),
            Rule::DefaultCollationDecl => return self.string(Kind::DefaultCollationDecl, pair.first()),
            Rule::ConstructionDecl => return self.word(Kind::ConstructionDecl, pair.first()),
            Rule::OrderingModeDecl => return self.word(Kind::OrderingModeDecl, pair.first()),
            Rule::RevalidationDecl => return self.word(Kind::RevalidationDecl, pair.first()),
            Rule::EmptyOrderDecl => return self.empty_order(Kind::EmptyOrderingDecl, pair.first()),
            Rule::CopyNamespacesDecl => {
                self.word(Kind::PreserveMode, inner.required())?;
                self.word(Kind::InheritMode, inner.required())?;
                Kind::CopyNamespacesDecl
            }
            Rule::DefaultNamespaceDecl => {
                let fixed = inner.take_if(Rule::Fixed);
                self.word(Kind::DefaultNamespaceCategory, inner.required())?;
                self.string(Kind::Uri, inner.required())?;
                fixed.map_or(Kind::DefaultNamespaceDecl, |_| Kind::FixedDefaultNamespaceDecl)
            }
            Rule::DecimalFormatDecl => self.decimal_format(inner)?,
            Rule::ModuleImport => self.import(inner, Kind::ModuleImport)?,
            Rule::SchemaImport => self.import(inner, Kind::SchemaImport)?,
            Rule::ContextValueDecl => self.context_declaration(inner)?,
            Rule::FTOptionDecl => {
                self.match_options(pair.first())?;
                Kind::FtOptionDecl
            }
            _ => {
                self.name(Kind::OptionName, inner.required())?;
                self.string(Kind::OptionContents, inner.required())?;
                Kind::OptionDecl
            }
        };
        self.out.wrap(kind, mark);
        Ok(())
    }

    pub(super) fn empty_order(&mut self, kind: Kind, pair: Pair) -> Fallible {
        self.choose(pair.first(), &["greatest", "least"])?;
        self.phrase(kind, pair);
        Ok(())
    }

    fn decimal_format(&mut self, mut inner: Pairs) -> Fallible<Kind> {
        if let Some(name) = inner.take_if(Rule::EQName) {
            self.name(Kind::DecimalFormatName, name)?;
        }
        while let Some(property) = inner.next() {
            self.node(Kind::DecimalFormatParam, property.start, |this| {
                this.word(Kind::DecimalFormatParamName, property)?;
                this.string(Kind::DecimalFormatParamValue, inner.required())
            })?;
        }
        Ok(Kind::DecimalFormatDecl)
    }

    fn import(&mut self, mut inner: Pairs, kind: Kind) -> Fallible<Kind> {
        let fixed = inner.take_if(Rule::Fixed);
        self.marker(Kind::DefaultElementNamespace, inner.take_if(Rule::DefaultElementNamespace));
        if let Some(prefix) = inner.take_if(Rule::NCName) {
            self.name(Kind::NamespacePrefix, prefix)?;
        }
        self.string(Kind::TargetNamespace, inner.required())?;
        inner.try_for_each(|location| self.string(Kind::TargetLocation, location))?;
        Ok(fixed.map_or(kind, |_| Kind::FixedSchemaImport))
    }

    fn context_declaration(&mut self, mut inner: Pairs) -> Fallible<Kind> {
        if self.choose(inner.required(), &["item", "value"])? == 1 {
            self.type_declaration(&mut inner)?;
            self.initial_value(inner, Kind::ContextValue, Kind::ContextExternal)?;
            return Ok(Kind::ContextValueDecl);
        }
        if let Some(declared) = inner.take_if(Rule::SequenceType) {
            let mut parts = declared.inner();
            let item = parts.required();
            if let Some(wrong) = parts.next().or((item.rule == Rule::EmptySequenceType).then_some(item)) {
                return Err(Fault::syntax(wrong.start, "the context item is one item, so it takes an item type"));
            }
            self.node(Kind::ContextItemType, item.start, |this| this.item_type(item))?;
        }
        self.initial_value(inner, Kind::VarValue, Kind::External)?;
        Ok(Kind::ContextItemDecl)
    }

    fn initial_value(&mut self, mut inner: Pairs, value: Kind, external: Kind) -> Fallible {
        let Some(pair) = inner.take_if(Rule::External) else { return self.last_single_in(value, inner) };
        self.node(external, pair.start, |this| match pair.inner() {
            default if default.is_empty() => Ok(()),
            default => this.last_single_in(value, default),
        })
    }

    fn annotated_declaration(&mut self, pair: Pair) -> Fallible {
        let mark = self.mark(pair);
        let mut parts = pair.inner();
        let declared = parts.last().unwrap_or(pair);
        let is_4 = matches!(declared.rule, Rule::ItemTypeDecl | Rule::NamedRecordTypeDecl);
        let annotation = if is_4 { Kind::Annotation4 } else { Kind::Annotation };
        let mut updating = false;
        while let Some(part) = parts.next().filter(|part| part.start < declared.start) {
            if part.rule == Rule::Annotation {
                self.annotation(annotation, part)?;
            } else if parts.rule() == Some(Rule::FunctionDecl) {
                updating = true;
            } else {
                // Anywhere else the keyword is the other spelling of the annotation.
                self.out.wrapped_leaf(annotation, Kind::AnnotationName, leading_name(self.text(part)), part.start);
                self.out.set_form(Form::SHORT, true);
            }
        }

        let mut inner = declared.inner();
        let kind = match declared.rule {
            Rule::VarDecl => {
                self.typed_variable(&mut inner)?;
                self.initial_value(inner, Kind::VarValue, Kind::External)?;
                Kind::VarDecl
            }
            Rule::FunctionDecl => {
                self.name(Kind::FunctionName, inner.required())?;
                self.param_list(Kind::ParamList, inner.required())?;
                self.type_declaration(&mut inner)?;
                match inner.required() {
                    body if body.rule == Rule::EnclosedExpr => self.enclosed_in(Kind::FunctionBody, body)?,
                    external => self.out.empty(Kind::ExternalDefinition, external.start),
                }
                Kind::FunctionDecl
            }
            Rule::ItemTypeDecl => {
                self.name(Kind::TypeName4, inner.required())?;
                self.item_type(inner.required())?;
                Kind::ItemTypeDecl
            }
            _ => {
                self.name(Kind::TypeName4, inner.required())?;
                self.fields(Kind::DeclaredField, inner)?;
                Kind::RecordTypeDecl
            }
        };
        self.out.wrap(kind, mark);
        self.out.last().flag = updating;
        Ok(())
    }

    pub(super) fn param_list(&mut self, kind: Kind, list: Pair) -> Fallible {
        self.node(kind, list.start, |this| {
            list.inner().try_for_each(|param| {
                let (mark, mut inner) = (this.mark(param), param.inner());
                this.typed_variable(&mut inner)?;
                if inner.is_empty() {
                    this.out.wrap(Kind::Param, mark);
                } else if kind == Kind::ParamList {
                    this.last_single_in(Kind::DefaultValue, inner)?;
                    this.out.wrap(Kind::DefaultedParam, mark);
                } else {
                    return Err(Fault::syntax(
                        inner.offset(),
                        "the parameters of an inline function have no default values",
                    ));
                }
                Ok(())
            })
        })
    }

    pub(super) fn annotations(&mut self, kind: Kind, pairs: &mut Pairs) -> Fallible {
        while let Some(pair) = pairs.take_if(Rule::Annotation) {
            self.annotation(kind, pair)?;
        }
        Ok(())
    }

    fn annotation(&mut self, kind: Kind, pair: Pair) -> Fallible {
        let mut inner = pair.inner();
        self.node(kind, pair.start, |this| {
            this.name(Kind::AnnotationName, inner.required())?;
            if inner.is_empty() {
                return Ok(());
            }
            this.node(Kind::AnnotationArguments, inner.offset(), |this| {
                inner.try_for_each(|value| this.constant(value))
            })
        })
    }
}
