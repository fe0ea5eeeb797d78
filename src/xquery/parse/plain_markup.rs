//! Spells out the markup that the grammar matches as one token, since a pair costs pest five times as much as a record.

use super::pairs::{Record, Rule};

/// If the last record is such a token, puts the records of the general rules in its place.
#[inline]
pub(super) fn spell_out(source: &str, records: &mut Vec<Record>) {
    let Some(token) = records.pop_if(|last| matches!(last.rule, Rule::PlainAttribute | Rule::PlainElement)) else {
        return;
    };
    let Record { start, end, .. } = token;
    let bytes = &source.as_bytes()[start as usize..end as usize];
    let first = |sign| start + bytes.iter().take_while(|&&byte| byte != sign).count() as u32;
    let last = |sign| end - 1 - bytes.iter().rev().take_while(|&&byte| byte != sign).count() as u32;
    let record = |rule, start, end, inner| Record { rule, start, end, inner };
    if token.rule == Rule::PlainAttribute {
        let equals = first(b'=');
        records.extend([
            record(Rule::DirAttribute, start, end, 3),
            record(Rule::QName, start, equals, 0),
            record(Rule::QuotAttrValue, equals + 1, end, 1),
            record(Rule::QuotAttrText, equals + 2, end - 1, 0),
        ]);
    } else {
        let (name_end, end_tag, end) = (first(b'>'), last(b'<'), last(b'>') + 1);
        records.extend([
            record(Rule::DirElemConstructor, start, end, 4),
            record(Rule::QName, start + 1, name_end, 0),
            record(Rule::ElementText, name_end + 1, end_tag, 0),
            record(Rule::EndTag, end_tag, end, 1),
            record(Rule::QName, end_tag + 2, end - 1, 0),
        ]);
        records.extend((end < token.end).then_some(record(Rule::ElementText, end, token.end, 0)));
    }
}

#[cfg(test)]
mod tests {
    use super::super::pairs::parse_unit;
    use super::*;

    #[test]
    fn plain_markup_gives_the_records_of_the_general_rules() {
        let records = |text: &str| {
            let mut records = Vec::new();
            parse_unit(text, 0, Rule::Unit31, &mut records).unwrap();
            records
        };
        let values =
            ["", "x", " ", "é=>", "}", "{{", "x{1}", "\"\"", "x\"\"y", "\"\"x", "<", "&lt;", "<![CDATA[x]]>", "<n/>"];
        for value in values {
            for markup in
                ["<n>_</n>", "<n>x</n>_", "<n:a>_</n:b>", "<n>_</n >", "<n>_</n", "<n n=\"_\" n:a=\"_\"/>", "<n n=\"_"]
            {
                // A name that starts with a capital is never plain.
                let text = format!("<a>{} </a>", markup.replace('_', value));
                assert_eq!(records(&text), records(&text.replace('n', "N")), "{text}");
            }
        }
    }
}
