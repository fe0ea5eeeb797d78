//! The 2001 vocabulary to a tree of today's XQuery.
//!
//! The language of 2001 mapped a function over a list, kept nodes in
//! `distinct`, and sorted by value. Those are written out, so that a query
//! still gives what it gave then.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::dtd::{Draft, Element, Tag};
use super::names;
use crate::characters::{is_qname, trim};
use crate::diagnostic::{Fallible, quoted};
use crate::limits::descend;
use crate::source::Source;
use crate::tree::vocabulary::Text;
use crate::tree::{BinaryOperator, Builder, Kind, Mark, Number, Tree};
use crate::{xml, xqueryx};

/// Reads the `query` whose start tag `xml` has just read.
pub(crate) fn read(source: &Arc<Source>, xml: &mut xml::Reader, root: xml::Element) -> Fallible<Tree> {
    let draft = Draft::read(xml, root)?;
    let mut translator = Translator::new(&draft, source)?;
    translator.query(&draft.elements[0])?;
    let mut tree = translator.out.finish()?;
    for comment in &draft.comments {
        tree.layout.comments.push(xqueryx::read_comment(comment, 1, 2, &mut tree.texts));
    }
    Ok(tree)
}

/// What is known of a variable's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    /// One result of `distinct-values`.
    Atom,
    Item,
    List,
}

pub(super) struct Translator<'d> {
    draft: &'d Draft,
    pub(super) out: Builder,
    functions: HashMap<&'d str, &'d Element>,
    /// Every name in a `variable`, so that a new variable hides none.
    taken: HashSet<&'d str>,
    /// The variables from which a step starts, and whether one leads to anything but text.
    navigated: HashMap<&'d str, bool>,
    scope: HashMap<&'d str, Vec<Holds>>,
}

pub(super) fn variable_name(name: &str) -> &str {
    trim(name).trim_start_matches('$')
}

impl<'d> Translator<'d> {
    fn new(draft: &'d Draft, source: &Arc<Source>) -> Fallible<Self> {
        let out = Builder::new(Arc::clone(source));
        let mut this = Self {
            draft,
            out,
            functions: HashMap::new(),
            taken: HashSet::new(),
            navigated: HashMap::new(),
            scope: HashMap::new(),
        };
        for element in &draft.elements {
            match element.tag {
                Tag::FunctionDefinition => drop(this.functions.insert(element.attribute("functionName")?, element)),
                Tag::Variable => drop(this.taken.insert(variable_name(&element.text))),
                Tag::Step if this.child(element, 0).tag == Tag::Variable => {
                    let (name, beyond_text) =
                        (variable_name(&this.child(element, 0).text), !this.is_text_step(element));
                    *this.navigated.entry(name).or_default() |= beyond_text;
                }
                _ => {}
            }
        }
        Ok(this)
    }

    pub(super) fn child(&self, parent: &Element, index: usize) -> &'d Element {
        &self.draft.elements[parent.children[index]]
    }

    pub(super) fn children(
        &self,
        parent: &'d Element,
    ) -> impl DoubleEndedIterator<Item = &'d Element> + Clone + use<'d> {
        let draft = self.draft;
        parent.children.iter().map(move |&child| &draft.elements[child])
    }

    pub(super) fn mark(&self, element: &Element) -> Mark {
        self.out.mark(element.offset)
    }

    /// Wraps what `body` makes in each of `kinds`, the innermost first.
    pub(super) fn wrapped(
        &mut self,
        kinds: &[Kind],
        at: &Element,
        body: impl FnOnce(&mut Self) -> Fallible,
    ) -> Fallible {
        let mark = self.mark(at);
        body(self)?;
        self.out.wrap_all(kinds, mark);
        Ok(())
    }

    pub(super) fn expr_in(&mut self, wrapper: Kind, element: &'d Element) -> Fallible {
        self.wrapped(&[wrapper], element, |this| this.expr(element))
    }

    pub(super) fn name(&mut self, kind: Kind, name: &str, at: &Element) -> Fallible {
        if !is_qname(name) {
            return Err(at.invalid(format!("has {}: expected a name", quoted(name))));
        }
        self.out.leaf(kind, name, at.offset);
        Ok(())
    }

    pub(super) fn reference(&mut self, name: &str, at: &Element) -> Fallible {
        self.wrapped(&[Kind::VarRef], at, |this| this.name(Kind::Name, name, at))
    }

    pub(super) fn call(&mut self, name: &str, at: &Element, arguments: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        self.wrapped(&[Kind::FunctionCallExpr], at, |this| {
            this.name(Kind::FunctionName, name, at)?;
            this.wrapped(&[Kind::Arguments], at, arguments)
        })
    }

    pub(super) fn binary(
        &mut self,
        kind: Kind,
        at: &Element,
        left: impl FnOnce(&mut Self) -> Fallible,
        right: impl FnOnce(&mut Self) -> Fallible,
    ) -> Fallible {
        let (first, second) =
            BinaryOperator::of(kind).map_or((Kind::FirstOperand, Kind::SecondOperand), BinaryOperator::operand_kinds);
        self.wrapped(&[kind], at, |this| {
            this.wrapped(&[first], at, left)?;
            this.wrapped(&[second], at, right)
        })
    }

    /// `for $name in …` or `let $name := …`.
    fn clause(&mut self, tag: Tag, name: &str, at: &Element, value: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        use Kind::*;
        let (kinds, wrapper): (&[Kind], _) = match tag {
            Tag::ForAssignment => (&[ForClauseItem, ForClause], ForExpr),
            Tag::LetAssignment => (&[LetClauseItem, LetClause], LetExpr),
            _ => (&[QuantifiedExprInClause], SourceExpr),
        };
        self.wrapped(kinds, at, |this| {
            this.wrapped(&[TypedVariableBinding], at, |this| this.name(VarName, name, at))?;
            this.wrapped(&[wrapper], at, value)
        })
    }

    /// A name for a variable of the translation's own. Each is used only beside its binding, so two may share one.
    fn fresh(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while self.taken.contains(name.as_str()) {
            name.push('_');
        }
        name
    }

    pub(super) fn holds(&self, element: &Element) -> Holds {
        match element.tag {
            Tag::Variable => self
                .scope
                .get(variable_name(&element.text))
                .and_then(|held| held.last().copied())
                .unwrap_or(Holds::List),
            Tag::Constant | Tag::ElementConstructor | Tag::Quantifier | Tag::Dot => Holds::Item,
            Tag::Function => match element.optional("name").and_then(names::operator) {
                None | Some(Kind::RangeSequenceExpr | Kind::UnionOp | Kind::IntersectOp | Kind::ExceptOp) => {
                    Holds::List
                }
                Some(_) => Holds::Item,
            },
            _ => Holds::List,
        }
    }

    /// Translates `body` with variables in scope, which it adds to the list that it is given.
    fn scoped(&mut self, body: impl FnOnce(&mut Self, &mut Vec<&'d str>) -> Fallible) -> Fallible {
        let mut bound = Vec::new();
        body(self, &mut bound)?;
        for name in bound {
            self.scope.entry(name).or_default().pop();
        }
        Ok(())
    }

    fn bind(&mut self, name: &'d str, holds: Holds, bound: &mut Vec<&'d str>) {
        self.scope.entry(name).or_default().push(holds);
        bound.push(name);
    }

    fn query(&mut self, query: &'d Element) -> Fallible {
        let (root, prolog) = (self.mark(query), self.mark(query));
        for (prefix, uri) in &self.draft.namespaces {
            self.wrapped(&[Kind::NamespaceDecl], query, |this| {
                this.name(Kind::Prefix, prefix, query)?;
                this.out.leaf(Kind::Uri, uri, query.offset);
                Ok(())
            })?;
        }
        for child in self.children(query) {
            if child.tag == Tag::FunctionDefinition {
                self.wrapped(&[Kind::FunctionDecl], child, |this| {
                    this.scoped(|this, bound| this.definition(child, bound))
                })?;
            } else {
                if self.out.has_nodes_since(prolog) {
                    self.out.wrap(Kind::Prolog, prolog);
                }
                self.expr_in(Kind::QueryBody, child)?;
            }
        }
        self.out.wrap_all(&[Kind::MainModule, Kind::Module], root);
        Ok(())
    }

    fn definition(&mut self, function: &'d Element, bound: &mut Vec<&'d str>) -> Fallible {
        self.name(Kind::FunctionName, &local(function.attribute("functionName")?), function)?;
        self.wrapped(&[Kind::ParamList], function, |this| {
            for param in this.children(function).filter(|child| child.tag == Tag::ArgumentDeclaration) {
                let name = variable_name(param.attribute("name")?);
                this.bind(name, if is_singular(param) { Holds::Item } else { Holds::List }, bound);
                this.wrapped(&[Kind::Param], param, |this| {
                    this.name(Kind::VarName, name, param)?;
                    this.type_declaration(param)
                })?;
            }
            Ok(())
        })?;
        self.type_declaration(function)?;
        self.expr_in(Kind::FunctionBody, self.child(function, function.children.len() - 1))
    }

    fn type_declaration(&mut self, at: &Element) -> Fallible {
        let written = at.attribute("datatype")?;
        if written == names::ANY_TYPE {
            return Ok(());
        }
        let list = written.strip_prefix("LIST").map(trim).and_then(|rest| rest.strip_prefix('(')?.strip_suffix(')'));
        let item = trim(list.unwrap_or(written));
        let (keyword, name) = item.split_once(' ').unwrap_or((item, ""));
        let mark = self.mark(at);
        match names::ITEM_TYPES.iter().chain(&names::NODE_KINDS).find(|(known, _)| *known == keyword) {
            Some(&(_, kind)) if name.is_empty() => self.out.empty(kind, at.offset),
            Some(&(_, Kind::ElementTest)) => self
                .wrapped(&[Kind::ElementName, Kind::ElementTest], at, |this| this.name(Kind::QName, trim(name), at))?,
            Some(&(_, Kind::AttributeTest)) => {
                self.wrapped(&[Kind::AttributeName, Kind::AttributeTest], at, |this| {
                    this.name(Kind::QName, trim(name), at)
                })?
            }
            _ => self.name(Kind::AtomicType, &atomic_type(item, at)?, at)?,
        }
        if list.is_some() {
            self.out.leaf(Kind::OccurrenceIndicator, "*", at.offset);
        }
        self.out.wrap(Kind::TypeDeclaration, mark);
        Ok(())
    }

    pub(super) fn expr(&mut self, element: &'d Element) -> Fallible {
        use Kind::*;
        let children = self.children(element);
        descend(|| match element.tag {
            Tag::Variable => self.reference(variable_name(&element.text), element),
            Tag::Constant => self.constant(element),
            Tag::Function => self.function(element),
            Tag::ExprList => {
                self.wrapped(&[SequenceExpr], element, |this| children.into_iter().try_for_each(|item| this.expr(item)))
            }
            Tag::IfThenElseExpr => self.wrapped(&[IfThenElseExpr], element, |this| {
                [IfClause, ThenClause, ElseClause]
                    .into_iter()
                    .zip(children)
                    .try_for_each(|(wrapper, part)| this.expr_in(wrapper, part))
            }),
            Tag::Flwr => {
                self.wrapped(&[FlworExpr], element, |this| this.scoped(|this, bound| this.clauses(element, bound)))
            }
            Tag::Quantifier => self.wrapped(&[QuantifiedExpr], element, |this| {
                this.out.leaf(
                    Quantifier,
                    element.choice("type", &[("SOME", "some"), ("EVERY", "every")])?,
                    element.offset,
                );
                this.scoped(|this, bound| {
                    this.assignment(this.child(element, 0), bound)?;
                    this.expr_in(PredicateExpr, this.child(element, 1))
                })
            }),
            Tag::SortBy => self.wrapped(&[FlworExpr], element, |this| this.sort(element)),
            Tag::ElementConstructor => self.constructor(element),
            _ => self.path(element),
        })
    }

    fn constant(&mut self, constant: &Element) -> Fallible {
        use Kind::*;
        let datatype = atomic_type(constant.optional("datatype").unwrap_or("string"), constant)?;
        let (text, token) = (constant.text.as_str(), trim(&constant.text));
        let (kind, value, number) = match datatype.as_str() {
            "xs:string" => (StringConstantExpr, StringValue, None),
            "xs:integer" => (IntegerConstantExpr, IntegerValue, Some(Text::Integer)),
            "xs:decimal" => (DecimalConstantExpr, DecimalValue, Some(Text::Decimal)),
            "xs:float" | "xs:double" => (DoubleConstantExpr, DoubleValue, Some(Text::Double)),
            "xs:boolean" if matches!(token.to_ascii_lowercase().as_str(), "true" | "false") => {
                return self.call(&token.to_ascii_lowercase(), constant, |_| Ok(()));
            }
            _ => {
                return self.call(&datatype, constant, |this| {
                    this.out.wrapped_leaf(StringConstantExpr, StringValue, token, constant.offset);
                    Ok(())
                });
            }
        };
        if number.is_some_and(|number| Number::parse(token, number).is_none()) {
            return Err(constant.invalid(format!("holds {}: expected a number of its `datatype`", quoted(token))));
        }
        self.out.wrapped_leaf(kind, value, number.map_or(text, |_| token), constant.offset);
        Ok(())
    }

    fn function(&mut self, call: &'d Element) -> Fallible {
        let name = call.attribute("name")?;
        let arguments: Vec<_> = self.children(call).collect();
        if let Some(&definition) = self.functions.get(name) {
            return self.mapped_call(call, definition, &arguments);
        }
        let today = names::FUNCTIONS.iter().find(|(then, _)| *then == name).map(|&(_, today)| today);
        match (names::operator(name), name, &arguments[..]) {
            (Some(Kind::AddOp), _, &[operand]) => {
                self.wrapped(&[Kind::Operand, Kind::UnaryPlusOp], call, |this| this.expr(operand))
            }
            (Some(Kind::SubtractOp), _, &[operand]) => {
                self.wrapped(&[Kind::Operand, Kind::UnaryMinusOp], call, |this| this.expr(operand))
            }
            (Some(kind), _, &[left, right]) => self.binary(kind, call, |this| this.expr(left), |this| this.expr(right)),
            (None, "BEFORE", &[left, right]) => self.in_order(Kind::NodeBeforeOp, call, left, right),
            (None, "AFTER", &[left, right]) => self.in_order(Kind::NodeAfterOp, call, left, right),
            (Some(_), ..) | (None, "BEFORE" | "AFTER", _) => {
                Err(call.invalid(format!("has {} operands for `{name}`: expected two", arguments.len())))
            }
            _ if names::DROPPED_FUNCTIONS.contains(&name) => Err(call.obsolete(&format!("the function `{name}`"))),
            _ if today.is_none() && names::is_operator_like(name) => {
                Err(call.invalid(format!("names {}, which is no operator that xqx knows", quoted(name))))
            }
            _ => self.call(today.unwrap_or(name), call, |this| {
                arguments.iter().try_for_each(|argument| this.expr(argument))
            }),
        }
    }

    /// `a BEFORE b` keeps the nodes of `a` that come before some node of `b`.
    fn in_order(&mut self, comparison: Kind, at: &Element, left: &'d Element, right: &'d Element) -> Fallible {
        let (node, other) = (self.fresh("node"), self.fresh("other"));
        self.wrapped(&[Kind::FlworExpr], at, |this| {
            this.clause(Tag::ForAssignment, &node, at, |this| this.expr(left))?;
            this.wrapped(&[Kind::QuantifiedExpr, Kind::WhereClause], at, |this| {
                this.out.leaf(Kind::Quantifier, "some", at.offset);
                this.clause(Tag::QuantifierAssignment, &other, at, |this| this.expr(right))?;
                this.wrapped(&[Kind::PredicateExpr], at, |this| {
                    this.binary(comparison, at, |this| this.reference(&node, at), |this| this.reference(&other, at))
                })
            })?;
            this.wrapped(&[Kind::ReturnClause], at, |this| this.reference(&node, at))
        })
    }

    pub(super) fn is_call_of(&self, element: &Element, name: &str) -> bool {
        element.tag == Tag::Function
            && element.optional("name") == Some(name)
            && element.children.len() == 1
            && !self.functions.contains_key(name)
    }

    /// A function that takes one item is applied to each item of a list, and a document stands for its element.
    fn mapped_call(&mut self, call: &'d Element, definition: &'d Element, arguments: &[&'d Element]) -> Fallible {
        let params: Vec<_> = self.children(definition).filter(|child| child.tag == Tag::ArgumentDeclaration).collect();
        let is_root = |this: &Self, index: usize| {
            this.is_call_of(arguments[index], "document")
                && params
                    .get(index)
                    .and_then(|param| param.optional("datatype"))
                    .is_some_and(|datatype| datatype.starts_with("ELEMENT"))
        };
        let mark = self.mark(call);
        let mut variables = Vec::new();
        for (index, &argument) in arguments.iter().enumerate() {
            let is_mapped = params.get(index).is_some_and(|param| is_singular(param))
                && self.holds(argument) == Holds::List
                && !is_root(self, index);
            let name = is_mapped
                .then(|| self.fresh(&if index == 0 { "each".to_owned() } else { format!("each{}", index + 1) }));
            if let Some(name) = &name {
                self.clause(Tag::ForAssignment, name, argument, |this| this.expr(argument))?;
            }
            variables.push(name);
        }
        let kinds: &[Kind] = if self.out.has_nodes_since(mark) { &[Kind::ReturnClause] } else { &[] };
        self.wrapped(kinds, call, |this| {
            this.call(&local(call.attribute("name")?), call, |this| {
                variables.iter().enumerate().try_for_each(|(index, variable)| match variable {
                    Some(name) => this.reference(name, call),
                    None if is_root(this, index) => this.root_element(arguments[index]),
                    None => this.expr(arguments[index]),
                })
            })
        })?;
        self.out.wrap_all(if kinds.is_empty() { &[] } else { &[Kind::FlworExpr] }, mark);
        Ok(())
    }

    fn clauses(&mut self, flwr: &'d Element, bound: &mut Vec<&'d str>) -> Fallible {
        self.children(flwr).try_for_each(|clause| match clause.tag {
            Tag::Where => self.expr_in(Kind::WhereClause, self.child(clause, 0)),
            Tag::Return => self.expr_in(Kind::ReturnClause, self.child(clause, 0)),
            _ => self.assignment(clause, bound),
        })
    }

    fn assignment(&mut self, assignment: &'d Element, bound: &mut Vec<&'d str>) -> Fallible {
        let (name, value) = (variable_name(assignment.attribute("variable")?), self.child(assignment, 0));
        let is_distinct = self.is_call_of(value, "distinct");
        let keeps_nodes = is_distinct
            && self.navigated.get(name).is_some_and(|&beyond_text| beyond_text || assignment.tag == Tag::LetAssignment);
        self.clause(assignment.tag, name, assignment, |this| {
            if keeps_nodes { this.distinct_nodes(value) } else { this.expr(value) }
        })?;
        let holds = match assignment.tag {
            Tag::LetAssignment => self.holds(value),
            _ if is_distinct && !keeps_nodes => Holds::Atom,
            _ => Holds::Item,
        };
        self.bind(name, holds, bound);
        Ok(())
    }

    /// `distinct` where a step follows: the first node with each value.
    pub(super) fn distinct_nodes(&mut self, call: &'d Element) -> Fallible {
        let (nodes, value) = (self.fresh("nodes"), self.fresh("value"));
        self.wrapped(&[Kind::FlworExpr], call, |this| {
            this.clause(Tag::LetAssignment, &nodes, call, |this| this.expr(this.child(call, 0)))?;
            this.clause(Tag::ForAssignment, &value, call, |this| {
                this.call("distinct-values", call, |this| this.reference(&nodes, call))
            })?;
            this.wrapped(&[Kind::StepExpr, Kind::PathExpr, Kind::ReturnClause], call, |this| {
                this.wrapped(&[Kind::FilterExpr], call, |this| this.reference(&nodes, call))?;
                this.wrapped(&[Kind::Predicates], call, |this| {
                    let context = |this: &mut Self| this.wrapped(&[Kind::ContextItemExpr], call, |_| Ok(()));
                    this.binary(Kind::EqualOp, call, context, |this| this.reference(&value, call))?;
                    this.out.wrapped_leaf(Kind::IntegerConstantExpr, Kind::IntegerValue, "1", call.offset);
                    Ok(())
                })
            })
        })
    }

    fn sort(&mut self, sort: &'d Element) -> Fallible {
        let item = self.fresh("item");
        self.clause(Tag::ForAssignment, &item, sort, |this| this.expr(this.child(sort, 0)))?;
        self.wrapped(&[Kind::OrderByClause], sort, |this| {
            this.out.empty(Kind::Stable, sort.offset);
            for field in this.children(sort).skip(1) {
                let key = this.child(field, 0);
                // A node without a type would sort as a string, so that 9 came after 10.
                if this.is_plain_path(key) {
                    this.order_spec(field, |this| this.call("number", key, |this| this.relative_to(&item, key)))?;
                }
                this.order_spec(field, |this| this.relative_to(&item, key))?;
            }
            Ok(())
        })?;
        self.wrapped(&[Kind::ReturnClause], sort, |this| this.reference(&item, sort))
    }

    fn order_spec(&mut self, field: &Element, key: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        self.wrapped(&[Kind::OrderBySpec], field, |this| {
            this.wrapped(&[Kind::OrderByExpr], field, key)?;
            if field.choice("order", &[("ASCENDING", false), ("DESCENDING", true)])? {
                this.out.wrapped_leaf(Kind::OrderModifier, Kind::OrderingKind, "descending", field.offset);
            }
            Ok(())
        })
    }

    fn constructor(&mut self, constructor: &'d Element) -> Fallible {
        use Kind::*;
        let (mark, name) = (self.mark(constructor), self.child(self.child(constructor, 0), 0));
        let is_direct = name.tag == Tag::Identifier;
        let is_direct_attribute = |this: &Self, part: &Element| {
            is_direct
                && part.tag == Tag::AttributeConstructor
                && this.child(this.child(part, 0), 0).tag == Tag::Identifier
        };
        let (attributes, content): (Vec<_>, Vec<_>) =
            self.children(constructor).skip(1).partition(|part| is_direct_attribute(self, part));
        if is_direct {
            self.name(DirectTagName, trim(&name.text), name)?
        } else {
            self.expr_in(TagNameExpr, name)?
        }
        if !attributes.is_empty() {
            self.wrapped(&[AttributeList], constructor, |this| {
                attributes.iter().try_for_each(|attribute| this.attribute(attribute, true))
            })?;
        }
        if !content.is_empty() {
            self.wrapped(
                if is_direct { &[ElementContent] } else { &[SequenceExpr, ContentExpr] },
                constructor,
                |this| {
                    content.iter().try_for_each(|&item| match item.tag {
                        Tag::AttributeConstructor => this.attribute(item, false),
                        // A sequence would put a space between two strings.
                        Tag::Constant if !is_direct && content.len() > 1 => {
                            this.wrapped(&[ArgExpr, ComputedTextConstructor], item, |this| this.expr(item))
                        }
                        _ => this.expr(item),
                    })
                },
            )?;
        }
        self.out.wrap(if is_direct { ElementConstructor } else { ComputedElementConstructor }, mark);
        Ok(())
    }

    fn attribute(&mut self, attribute: &'d Element, is_direct: bool) -> Fallible {
        use Kind::*;
        let [name, value] = [0, 1].map(|index| self.child(self.child(attribute, index), 0));
        self.wrapped(
            &[if is_direct { AttributeConstructor } else { ComputedAttributeConstructor }],
            attribute,
            |this| {
                match name.tag {
                    Tag::Identifier => {
                        this.name(if is_direct { DirectAttributeName } else { TagName }, trim(&name.text), name)?
                    }
                    _ => this.expr_in(TagNameExpr, name)?,
                }
                if is_direct
                    && value.tag == Tag::Constant
                    && matches!(value.optional("datatype"), None | Some("CHARSTRING"))
                {
                    this.out.leaf(AttributeValue, &value.text, value.offset);
                    return Ok(());
                }
                this.expr_in(if is_direct { AttributeValueExpr } else { ValueExpr }, value)
            },
        )
    }
}

/// Today a function of the query's own needs a namespace.
fn local(name: &str) -> String {
    if name.contains(':') { name.to_owned() } else { format!("local:{name}") }
}

fn is_singular(param: &Element) -> bool {
    param.optional("datatype").is_some_and(|datatype| datatype != names::ANY_TYPE && !datatype.starts_with("LIST"))
}

fn atomic_type(name: &str, at: &Element) -> Fallible<String> {
    match names::atomic_type(name) {
        Some(known) => Ok(format!("xs:{known}")),
        None if name.contains(':') => Ok(name.to_owned()),
        None => Err(at.invalid(format!("has the `datatype` {}, which is no type that xqx knows", quoted(name)))),
    }
}
