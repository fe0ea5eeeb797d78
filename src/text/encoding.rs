//! From bytes to text and back. Nothing is ever replaced: what does not fit is an error.

use encoding_rs::{DecoderResult, EncoderResult};

use crate::diagnostic::{Code, Diagnostic, Fault, quoted};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Encoding {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    /// The web's tables, which `encoding_rs` follows, read these two as windows-1252.
    Latin1,
    Ascii,
    Other(&'static encoding_rs::Encoding),
}

/// How a text is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Charset {
    encoding: Encoding,
    pub(crate) has_mark: bool,
}

const MARK: char = '\u{FEFF}';

/// The `EncName` production of XML.
pub(crate) fn is_well_formed_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
}

impl Charset {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let plain: String = name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
        let encoding = match plain.as_str() {
            "utf8" => Encoding::Utf8,
            "utf16" | "utf16le" | "ucs2" => Encoding::Utf16Le,
            "utf16be" => Encoding::Utf16Be,
            "iso88591" | "iso885911987" | "latin1" | "l1" | "isoir100" | "ibm819" | "cp819" | "csisolatin1" => {
                Encoding::Latin1
            }
            "usascii" | "ascii" | "ansix341968" => Encoding::Ascii,
            "cp932" => Encoding::Other(encoding_rs::SHIFT_JIS),
            _ => match encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())? {
                utf8 if utf8 == encoding_rs::UTF_8 => Encoding::Utf8,
                other if other.output_encoding() == other => Encoding::Other(other),
                _ => return None,
            },
        };
        Some(Self { encoding, has_mark: false })
    }

    /// How to store a text whose declaration has this name. For an unknown one, ASCII is the likeliest to be read right.
    pub(crate) fn declared(name: &str) -> Self {
        let charset = Self::named(name).unwrap_or(Self { encoding: Encoding::Ascii, has_mark: false });
        Self { has_mark: charset.is_wide(), ..charset }
    }

    /// For a text that was never bytes: its declared encoding, if that can hold it. Removes a byte-order mark.
    pub(crate) fn of_text(text: &mut String, declared: impl FnOnce(&str) -> Option<String>) -> Self {
        if text.starts_with(MARK) {
            text.remove(0);
            return Self { encoding: Encoding::Utf8, has_mark: true };
        }
        declared(text)
            .and_then(|name| Self::named(&name))
            .filter(|charset| !charset.is_wide() && charset.holds_all(text))
            .unwrap_or_default()
    }

    pub(crate) fn name(self) -> &'static str {
        match self.encoding {
            Encoding::Utf8 => "UTF-8",
            Encoding::Utf16Le => "UTF-16LE",
            Encoding::Utf16Be => "UTF-16BE",
            Encoding::Latin1 => "ISO-8859-1",
            Encoding::Ascii => "US-ASCII",
            Encoding::Other(encoding) => encoding.name(),
        }
    }

    fn is_wide(self) -> bool {
        matches!(self.encoding, Encoding::Utf16Le | Encoding::Utf16Be)
    }

    /// Whether a text stored as `actual` is read right under a declaration of this charset.
    pub(crate) fn agrees_with(self, actual: Self) -> bool {
        self.encoding == actual.encoding || self.is_wide() && actual.is_wide()
    }

    #[inline]
    pub(crate) fn holds(self, c: char) -> bool {
        match self.encoding {
            Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be => true,
            Encoding::Latin1 => c <= '\u{FF}',
            _ if c.is_ascii() => true,
            Encoding::Ascii => false,
            // Some encoders map a character to a look-alike, so read it back.
            Encoding::Other(encoding) => {
                let mut buffer = [0; 4];
                let character = &*c.encode_utf8(&mut buffer);
                encoding.decode_without_bom_handling(&encoding.encode(character).0).0 == character
            }
        }
    }

    #[inline]
    pub(crate) fn holds_all(self, text: &str) -> bool {
        self.encoding == Encoding::Utf8 || text.chars().all(|c| self.holds(c))
    }

    /// The text as a string, with the byte-order mark that a UTF-8 original had.
    pub(crate) fn marked(self, mut text: String) -> String {
        // A name may start with the same character, which would then be read as a mark.
        if self.has_mark && self.encoding == Encoding::Utf8 || text.starts_with(MARK) {
            text.insert(0, MARK);
        }
        text
    }

    /// The bytes of a text, or the first character that has none.
    pub(crate) fn encode(self, text: String) -> Result<Vec<u8>, char> {
        if let Some(c) = (!self.holds_all(&text)).then(|| text.chars().find(|&c| !self.holds(c))).flatten() {
            return Err(c);
        }
        let units = || self.has_mark.then_some(MARK as u16).into_iter().chain(text.encode_utf16());
        Ok(match self.encoding {
            Encoding::Utf8 | Encoding::Ascii => self.marked(text).into_bytes(),
            Encoding::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
            Encoding::Latin1 => text.chars().map(|c| c as u8).collect(),
            Encoding::Other(encoding) => {
                let mut encoder = encoding.new_encoder();
                let mut bytes = Vec::with_capacity(
                    encoder.max_buffer_length_from_utf8_without_replacement(text.len()).unwrap_or(0),
                );
                match encoder.encode_from_utf8_to_vec_without_replacement(&text, &mut bytes, true).0 {
                    EncoderResult::Unmappable(c) => return Err(c),
                    _ => bytes,
                }
            }
        })
    }

    /// The text, or as much of it as fits and the first byte that does not.
    fn decode(self, bytes: Vec<u8>) -> Result<String, (String, u8)> {
        let up_to = |bytes: &[u8], end: usize| (String::from_utf8_lossy(&bytes[..end]).into_owned(), bytes[end]);
        let encoding = match self.encoding {
            Encoding::Ascii if !bytes.is_ascii() => {
                return Err(up_to(&bytes, encoding_rs::Encoding::ascii_valid_up_to(&bytes)));
            }
            Encoding::Utf8 | Encoding::Ascii => {
                return String::from_utf8(bytes)
                    .map_err(|error| up_to(error.as_bytes(), error.utf8_error().valid_up_to()));
            }
            Encoding::Latin1 => return Ok(bytes.into_iter().map(char::from).collect()),
            Encoding::Utf16Le => encoding_rs::UTF_16LE,
            Encoding::Utf16Be => encoding_rs::UTF_16BE,
            Encoding::Other(encoding) => encoding,
        };
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut text =
            String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
        match decoder.decode_to_string_without_replacement(&bytes, &mut text, true) {
            (DecoderResult::Malformed(length, extra), read) => {
                let at = read.saturating_sub(usize::from(length) + usize::from(extra));
                Err((text, bytes.get(at).copied().unwrap_or_default()))
            }
            _ => Ok(text),
        }
    }

    /// The charset that the first bytes give away, and the length of its byte-order mark.
    fn sniff(bytes: &[u8]) -> Option<(Self, usize)> {
        let (encoding, mark) = match bytes {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            [0xFF, 0xFE, ..] => (Encoding::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16Be, 2),
            [1..=0x7F, 0, ..] if bytes.len().is_multiple_of(2) => (Encoding::Utf16Le, 0),
            [0, 1..=0x7F, ..] if bytes.len().is_multiple_of(2) => (Encoding::Utf16Be, 0),
            _ => return None,
        };
        Some((Self { encoding, has_mark: mark > 0 }, mark))
    }
}

/// The start of an input as text, good enough to find ASCII in.
pub(crate) fn preview(bytes: &[u8], length: usize) -> String {
    let (charset, mark) = Charset::sniff(bytes).unwrap_or_default();
    let head = &bytes[mark..bytes.len().min(length)];
    match charset.encoding {
        Encoding::Utf16Le => encoding_rs::UTF_16LE.decode_without_bom_handling(head).0.into_owned(),
        Encoding::Utf16Be => encoding_rs::UTF_16BE.decode_without_bom_handling(head).0.into_owned(),
        _ => String::from_utf8_lossy(head).into_owned(),
    }
}

/// Decodes an input by its byte-order mark, else as `asked`, else as its own declaration says, else as UTF-8.
pub(crate) fn decode(
    mut bytes: Vec<u8>,
    asked: Option<&str>,
    declared: impl FnOnce(&str) -> Option<String>,
) -> Result<(String, Charset), Diagnostic> {
    /// A declaration may follow a long comment, such as a licence.
    const HEAD: usize = 64 << 10;
    let refuse =
        |message: String| Fault::new(Code::Encoding, 0, message).help("name the encoding with `--encoding`").locate("");
    let unknown = |name: &str| refuse(format!("xqx does not know the encoding {}", quoted(name)));
    if matches!(bytes[..], [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err(Fault::new(Code::Encoding, 0, "this is UTF-32, which xqx does not read")
            .help("save the file as UTF-8")
            .locate(""));
    }
    let (charset, mark) = match (Charset::sniff(&bytes), asked) {
        (Some(sniffed), _) => sniffed,
        (None, Some(name)) => (Charset::named(name).ok_or_else(|| unknown(name))?, 0),
        (None, None) => match declared(&preview(&bytes, HEAD)).map(|name| (Charset::named(&name), name)) {
            // A declaration that could be read byte by byte is not in UTF-16.
            Some((Some(charset), _)) if !charset.is_wide() => (charset, 0),
            Some((None, name)) if !bytes.is_ascii() => return Err(unknown(&name)),
            _ => (Charset::default(), 0),
        },
    };
    bytes.drain(..mark);
    let text = charset.decode(bytes).map_err(|(text, byte)| {
        let message = format!("the byte 0x{byte:02X} is not valid {} here", charset.name());
        let help = "name the file's encoding with `--encoding`, for example `--encoding windows-1252`";
        Fault::new(Code::Encoding, text.len(), message).help(help).locate(&text)
    })?;
    Ok((text, charset))
}
