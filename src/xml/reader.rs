//! Elements, text and processing instructions, in order, checked for well-formedness.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::Event as Raw;
use quick_xml::events::attributes::Attributes;

use super::{Entities, ill_formed};
use crate::diagnostic::limits::{MAX_ENTITY_DEPTH, MAX_ENTITY_EXPANSION, MAX_TREE_DEPTH, too_deep};
use crate::diagnostic::{Code, Fallible, Fault, quoted};
use crate::text::characters::{is_blank, is_space, normalise_line_ends, reference};
use crate::text::source::OffsetMap;

/// An index into the namespace URIs that the reader has met. Equal URIs have equal indices.
pub(crate) type UriIndex = usize;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Element<'a> {
    pub(crate) uri: UriIndex,
    pub(crate) name: &'a str,
    /// The name as it is written, with its prefix.
    pub(crate) written: &'a str,
}

#[derive(Debug)]
pub(crate) struct Attribute<'a> {
    pub(crate) uri: UriIndex,
    pub(crate) name: &'a str,
    pub(crate) written: &'a str,
    pub(crate) value: Cow<'a, str>,
}

#[derive(Debug)]
pub(crate) enum Event<'a> {
    /// Its attributes are in [`Reader::attributes`] until the next event.
    Start(Element<'a>),
    End,
    /// One piece of a run of text.
    Text(Cow<'a, str>),
    Instruction {
        target: &'a str,
        data: &'a str,
    },
    /// The end of the document. Every element is closed by then.
    Done,
}

/// The document, or the replacement text of an entity.
struct Input<'a> {
    text: &'a str,
    events: quick_xml::Reader<&'a [u8]>,
    /// How many elements were open when it began.
    depth: usize,
}

impl<'a> Input<'a> {
    fn new(text: &'a str, depth: usize) -> Self {
        let mut events = quick_xml::Reader::from_str(text);
        events.config_mut().check_comments = true;
        Self { text, events, depth }
    }
}

pub(crate) struct Reader<'a> {
    document: &'a str,
    input: Input<'a>,
    /// The inputs that an entity reference interrupted.
    suspended: Vec<Input<'a>>,
    entities: &'a Entities,
    expanded: usize,

    /// Where the last event starts in the document.
    pub(crate) offset: usize,
    pub(crate) attributes: Vec<Attribute<'a>>,
    /// Comments are no events, but one tool says something in its first.
    pub(crate) last_comment: &'a str,
    /// Where each open element starts.
    open: Vec<u32>,
    is_empty_element: bool,
    has_had_root: bool,

    uris: Vec<String>,
    uri_indices: HashMap<String, UriIndex>,
    bindings: HashMap<&'a str, UriIndex>,
    /// For each declaration in scope: its element's depth, its prefix, and the binding that it hides.
    scopes: Vec<(usize, &'a str, Option<UriIndex>)>,
    last_lookup: Option<(&'a str, UriIndex)>,
}

const CDATA: &str = "<![CDATA[";
const NO_NAMESPACE: UriIndex = 0;

impl<'a> Reader<'a> {
    pub(crate) fn new(document: &'a str, entities: &'a Entities) -> Self {
        let uris = vec![String::new(), "http://www.w3.org/XML/1998/namespace".to_owned()];
        Self {
            document,
            input: Input::new(document, 0),
            suspended: Vec::new(),
            entities,
            expanded: 0,
            offset: 0,
            attributes: Vec::new(),
            last_comment: "",
            open: Vec::new(),
            is_empty_element: false,
            has_had_root: false,
            uri_indices: uris.iter().cloned().zip(0..).collect(),
            uris,
            bindings: HashMap::from([("", NO_NAMESPACE), ("xml", 1)]),
            scopes: Vec::new(),
            last_lookup: None,
        }
    }

    pub(crate) fn uri(&self, index: UriIndex) -> &str {
        &self.uris[index]
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The value of an attribute in no namespace.
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.written == name).map(|attribute| &*attribute.value)
    }

    /// Whether white space at the start of text is dropped unseen, which is faster where only elements may stand.
    #[inline]
    pub(crate) fn skip_space(&mut self, skips: bool) {
        self.input.events.config_mut().trim_text_start = skips;
    }

    /// All the text of the element that has just started, and where each piece of it stands in the document.
    pub(crate) fn text(&mut self, element: Element) -> Fallible<(String, OffsetMap)> {
        let (mut text, mut map) = (String::new(), OffsetMap::default());
        map.push(0, self.offset);
        loop {
            match self.next()? {
                Event::Text(piece) => {
                    let rest =
                        self.document[self.offset..].strip_prefix(CDATA).unwrap_or(&self.document[self.offset..]);
                    let mut outer = self.document.len() - rest.len();
                    // Each line starts afresh, since its end may have been two bytes.
                    for line in piece.split_inclusive('\n') {
                        map.push(text.len(), outer);
                        text += line;
                        outer += line.len()
                            + usize::from(
                                self.document.as_bytes().get(outer + line.len() - 1..=outer + line.len())
                                    == Some(b"\r\n"),
                            );
                    }
                }
                Event::Start(inner) => return Err(self.not_text(inner, element)),
                Event::Instruction { .. } => {}
                Event::End | Event::Done => return Ok((text, map)),
            }
        }
    }

    pub(crate) fn not_text(&self, inner: Element, outer: Element) -> Fault {
        let [inner, outer] = [inner, outer].map(|element| quoted(&format!("<{}>", element.written)));
        Fault::new(Code::InvalidXml, self.offset, format!("{inner} is not allowed in {outer}: expected text"))
    }

    /// The URI that a prefix stands for here.
    pub(crate) fn binding(&self, prefix: &str) -> Option<&str> {
        self.bindings.get(prefix).map(|&index| self.uri(index))
    }

    /// Reads on until only `depth` elements are open.
    pub(crate) fn close_to(&mut self, depth: usize) -> Fallible {
        while self.depth() > depth {
            self.next()?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Fallible<Event<'a>> {
        if std::mem::take(&mut self.is_empty_element) {
            return Ok(self.end());
        }
        loop {
            let event = match self.input.events.read_event() {
                Ok(event) => event,
                Err(error) => return Err(self.explain(&error)),
            };
            // quick-xml ties its slices to the event, so take the same ones from the input.
            let end = self.input.events.buffer_position() as usize;
            let mut content = |length: usize, opener: usize, closer: usize| {
                let start = end - closer - length;
                if self.suspended.is_empty() {
                    self.offset = start - opener;
                }
                &self.input.text[start..end - closer]
            };
            let text = match event {
                Raw::Start(tag) => {
                    let content = content(tag.len(), 1, 1);
                    return self.start(content, tag.name().0.len());
                }
                Raw::Empty(tag) => {
                    let content = content(tag.len(), 1, 2);
                    self.is_empty_element = true;
                    return self.start(content, tag.name().0.len());
                }
                Raw::End(tag) => {
                    content(tag.len(), 2, 1);
                    return Ok(self.end());
                }
                Raw::Text(text) => normalise_line_ends(content(text.len(), 0, 0)),
                Raw::CData(text) => normalise_line_ends(content(text.len(), CDATA.len(), 3)),
                Raw::GeneralRef(name) => {
                    let name = content(name.len(), 1, 1);
                    match reference(name, self.offset) {
                        Some(character) => Cow::Owned(character?.into()),
                        None => {
                            let replacement = Input::new(self.replacement(name, self.suspended.len())?, self.depth());
                            self.suspended.push(std::mem::replace(&mut self.input, replacement));
                            continue;
                        }
                    }
                }
                Raw::PI(instruction) => {
                    let (target, data) = content(instruction.len(), 2, 2).split_at(instruction.target().len());
                    return Ok(Event::Instruction { target, data: data.trim_start_matches(is_space) });
                }
                Raw::Comment(text) => {
                    self.last_comment = content(text.len(), 4, 3);
                    continue;
                }
                Raw::Decl(_) | Raw::DocType(_) => continue,
                Raw::Eof if self.depth() > self.input.depth => {
                    let start = self.open.last().map_or(0, |&start| start as usize);
                    return Err(ill_formed(start, "this element is never closed"));
                }
                Raw::Eof => {
                    let Some(outer) = self.suspended.pop() else { return Ok(Event::Done) };
                    let skips = std::mem::replace(&mut self.input, outer).events.config().trim_text_start;
                    self.skip_space(skips);
                    continue;
                }
            };
            if !self.open.is_empty() {
                return Ok(Event::Text(text));
            }
            if !is_blank(&text) {
                let blank = text.len() - text.trim_start_matches(is_space).len();
                return Err(ill_formed(self.offset + blank, "text cannot stand outside the root element"));
            }
        }
    }

    #[cold]
    fn explain(&self, error: &Error) -> Fault {
        let offset = if self.suspended.is_empty() { self.input.events.error_position() as usize } else { self.offset };
        match error {
            Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => {
                let [start, end] = [format!("<{expected}>"), format!("</{found}>")].map(|tag| quoted(&tag));
                ill_formed(offset, format!("the end tag {end} does not match the start tag {start}"))
                    .related(self.open.last().map_or(0, |&start| start as usize), "the element starts here")
            }
            Error::IllFormed(IllFormedError::UnclosedReference) => {
                ill_formed(offset, "a bare `&` is not allowed in XML").help("write `&amp;`")
            }
            error => ill_formed(offset, format!("the XML is not well-formed: {error}")),
        }
    }

    /// The replacement text of an entity, charged against the limits.
    fn replacement(&mut self, name: &str, depth: usize) -> Fallible<&'a str> {
        /// What a reference costs even if it expands to nothing.
        const TOLL: usize = 32;
        let text = self.entities.replacement(name, self.offset)?;
        self.expanded += text.len() + TOLL;
        if depth >= MAX_ENTITY_DEPTH || self.expanded > MAX_ENTITY_EXPANSION {
            let mebibytes = MAX_ENTITY_EXPANSION >> 20;
            let message = format!("entities expand past the limit of {mebibytes} MiB or {MAX_ENTITY_DEPTH} levels");
            return Err(Fault::new(Code::Limit, self.offset, message));
        }
        Ok(text)
    }

    #[inline]
    fn start(&mut self, content: &'a str, name_length: usize) -> Fallible<Event<'a>> {
        if self.open.is_empty() && std::mem::replace(&mut self.has_had_root, true) {
            return Err(ill_formed(self.offset, "an XML document has only one root element"));
        }
        // A host document may add a few levels above the deepest tree.
        if self.open.len() > MAX_TREE_DEPTH + 1000 {
            return Err(too_deep(self.offset));
        }
        self.open.push(self.offset as u32);
        self.attributes.clear();
        if name_length < content.len() {
            self.read_attributes(content, name_length)?;
        }
        let written = &content[..name_length];
        let (prefix, name) = split_prefix(written);
        Ok(Event::Start(Element { uri: self.resolve(prefix)?, name, written }))
    }

    fn read_attributes(&mut self, content: &'a str, name_length: usize) -> Fallible {
        /// The check for duplicates takes quadratic time.
        const MOST_ATTRIBUTES: usize = 1024;
        let mut declarations = 0;
        for attribute in Attributes::new(content, name_length).with_checks(false) {
            let attribute = attribute
                .map_err(|_| ill_formed(self.offset, "this tag has an attribute that is not `name=\"value\"`"))?;
            let value = match attribute.value {
                Cow::Borrowed(raw) if !raw.bytes().any(|byte| matches!(byte, b'&' | b'<' | ..b' ')) => {
                    Cow::Borrowed(raw)
                }
                raw => {
                    let mut value = String::new();
                    self.normalise(&normalise_line_ends(&raw), 0, &mut value)?;
                    Cow::Owned(value)
                }
            };
            let written = attribute.key.0;
            match split_prefix(written) {
                ("", "xmlns") => self.bind("", &value),
                ("xmlns", prefix) => self.bind(prefix, &value),
                (_, name) => {
                    self.attributes.push(Attribute { uri: NO_NAMESPACE, name, written, value });
                    continue;
                }
            }
            declarations += 1;
        }
        if self.attributes.len() + declarations > MOST_ATTRIBUTES {
            return Err(Fault::new(
                Code::Limit,
                self.offset,
                format!("this tag has more than the limit of {MOST_ATTRIBUTES} attributes"),
            ));
        }
        for index in 0..self.attributes.len() {
            let Attribute { name, written, .. } = self.attributes[index];
            let uri = if name.len() < written.len() { self.resolve(split_prefix(written).0)? } else { NO_NAMESPACE };
            if self.attributes[..index].iter().any(|earlier| (earlier.uri, earlier.name) == (uri, name)) {
                return Err(ill_formed(self.offset, format!("this tag has the attribute {} twice", quoted(written))));
            }
            self.attributes[index].uri = uri;
        }
        Ok(())
    }

    /// Attribute-value normalisation.
    fn normalise(&mut self, mut raw: &str, depth: usize, value: &mut String) -> Fallible {
        while let Some(at) = raw.find(['&', '<', '\n', '\t', '\r']) {
            value.push_str(&raw[..at]);
            let (special, rest) = raw[at..].split_at(1);
            raw = rest;
            match (special, rest.split_once(';').filter(|_| special == "&")) {
                ("&", Some((name, rest))) => {
                    raw = rest;
                    match reference(name, self.offset) {
                        Some(character) => value.push(character?),
                        None => {
                            let replacement = self.replacement(name, depth)?;
                            self.normalise(replacement, depth + 1, value)?;
                        }
                    }
                }
                ("&" | "<", _) => {
                    return Err(ill_formed(
                        self.offset,
                        format!("this tag has a bare `{special}` in an attribute value"),
                    ));
                }
                _ => value.push(' '),
            }
        }
        value.push_str(raw);
        Ok(())
    }

    fn bind(&mut self, prefix: &'a str, uri: &str) {
        let index = self.uri_indices.get(uri).copied().unwrap_or_else(|| {
            self.uri_indices.insert(uri.to_owned(), self.uris.len());
            self.uris.push(uri.to_owned());
            self.uris.len() - 1
        });
        self.scopes.push((self.open.len(), prefix, self.bindings.insert(prefix, index)));
        self.last_lookup = None;
    }

    #[inline]
    fn resolve(&mut self, prefix: &'a str) -> Fallible<UriIndex> {
        if let Some((_, uri)) = self.last_lookup.filter(|&(last, _)| last == prefix) {
            return Ok(uri);
        }
        let unbound = || ill_formed(self.offset, format!("the prefix {} is not declared", quoted(prefix)));
        let uri = *self.bindings.get(prefix).ok_or_else(unbound)?;
        self.last_lookup = Some((prefix, uri));
        Ok(uri)
    }

    #[inline]
    fn end(&mut self) -> Event<'a> {
        let depth = self.open.len();
        while let Some((_, prefix, hidden)) = self.scopes.pop_if(|scope| scope.0 == depth) {
            match hidden {
                Some(uri) => self.bindings.insert(prefix, uri),
                None => self.bindings.remove(prefix),
            };
            self.last_lookup = None;
        }
        self.open.pop();
        Event::End
    }
}

#[inline]
fn split_prefix(name: &str) -> (&str, &str) {
    name.bytes().position(|byte| byte == b':').map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]))
}
