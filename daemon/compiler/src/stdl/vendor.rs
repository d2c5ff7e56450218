//! What ACMSxp forbids and msgd can do: warnings, and errors only under `--strict`.

use msgd_format::Language;
use msgd_iconv::Converter;

use super::Parser;
use super::scanner::Token;

const LANGUAGES: &str = "da_DK de_CH de_DE en_GB en_US es_ES fi_FI fr_BE fr_CA fr_CH fr_FR is_IS \
    it_IT ja_JP nl_BE nl_NL no_NO pt_PT sv_SE";

const RESERVED: &str = "AND APPLICATION ARE ARRAY AS AT AUDIT BLOCK BROADCAST BY CALL CANCEL CASE \
    CHARACTER CLASS CLIENT CODE COMMIT COMPOSABLE CONTROL DECIMAL DEPENDENT DEPENDING DEQUEUE \
    DISPLAY DO ELSE END ENQUEUE EVERY EXCEPTION EXECUTION EXIT FIELD FIRST FOR FROM GET GO GOTO \
    GROUP HANDLER HOLD ID IDENTIFIER IF IN INDEPENDENT INITIALIZATION INOUT INPUT INTEGER INTO IS \
    KEY LANGUAGE LENGTH LIST MESSAGE NATIONAL NEXT NO NOMATCH NOT NUMBER OCTET OF ON OPERATOR OR \
    OUTPUT PASSED PRESENTATION PRIVATE PROCEDURE PROCESSING QUEUE RAISE READ RECEIVING RECORD \
    REPEATING RERAISE RESTART RESTARTABLE ROLLBACK SCALE SELECT SEND SENDING SET SHARED SIZE \
    SOURCE SPECIFICATION STRING SUBMIT SUBMITTER SYSTEM TASK TERMINATION TEXT THEN TO TRANSACTION \
    TRANSACTIONAL TRUE TYPE UNTIL UPDATE USING UUID VALUE VERSION WAIT WHILE WITH WORK WORKSPACE \
    WORKSPACES";

fn is_vendors(language: Language) -> bool {
    LANGUAGES.split(' ').any(|name| name == language.as_str())
}

/// Knows the characters of JIS X 0208. Only a Japanese group makes it load the C library's table.
#[derive(Default)]
pub(super) struct Kanji {
    converter: Option<Option<Converter>>,
    bytes: Vec<u8>,
}

impl Kanji {
    fn lacks(&mut self, c: char) -> bool {
        let converter = self.converter.get_or_insert_with(|| Converter::new("UTF-8", "EUC-JP"));
        let Some(converter) = converter else { return false };
        self.bytes.clear();
        let _ = converter.convert(c.encode_utf8(&mut [0; 4]).as_bytes(), &mut self.bytes);
        !matches!(self.bytes[..], [0xA1..=0xFF, _])
    }
}

impl Parser<'_, '_> {
    pub(super) fn frown(&mut self, token: Token<'_>, cause: impl Into<String>) {
        let remedy = "change it if the file must compile there too";
        self.context.quibble(self.scanner.text, token.span(), cause, remedy);
    }

    pub(super) fn check_name(&mut self, name: Token<'_>, limit: usize) {
        let length = name.text.len();
        let is_plain = name.text.bytes().all(|byte| byte.is_ascii_alphabetic());
        if length > limit {
            self.frown(
                name,
                format!("this name has {length} characters, and ACMSxp allows {limit}"),
            );
        } else if is_plain && RESERVED.split(' ').any(|word| name.is(word)) {
            self.frown(name, format!("`{}` is a reserved word in ACMSxp", name.text));
        }
    }

    pub(super) fn check_language(&mut self, literal: Token<'_>, language: Language) {
        if !is_vendors(language) {
            self.frown(literal, format!("ACMSxp has no language {language}"));
        }
    }

    /// ACMSxp has Japanese in Kanji, and its other languages in Latin-1.
    pub(super) fn check_characters(&mut self, literal: Token<'_>, text: &str, language: Language) {
        if text.is_ascii() || !is_vendors(language) {
            return;
        }
        let mut others =
            text.chars().filter(|&c| !c.is_ascii() && c != char::REPLACEMENT_CHARACTER);
        let (stranger, set) = match language.code() {
            "ja" => (others.find(|&c| self.kanji.lacks(c)), "Kanji"),
            _ => (others.find(|&c| c > '\u{FF}'), "Latin-1"),
        };
        if let Some(c) = stranger {
            let cause = format!(
                "`{c}` (U+{:04X}) is not in {set}, the character set of {language} in ACMSxp",
                u32::from(c)
            );
            let remedy = "replace it, unless every program takes the text in UTF-8";
            self.context.quibble(self.scanner.text, literal.span(), cause, remedy);
        }
    }
}
