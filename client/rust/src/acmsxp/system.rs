//! The system messages: one for each exception class, under the class's number. The words are msgd's.

use msgd_format::template::Template;
use msgd_format::{Language, Languages, Uuid};

use super::clauses::{Group, Wanted};
use super::exception::Exception;

/// A message's number, its English and its Japanese.
const MESSAGES: [(i32, &str, &str); 19] = [
    (-10, "An unspecified fault occurred in the environment", "環境で原因不明の障害が発生しました"),
    (-9, "A processing procedure failed", "処理プロシージャで障害が発生しました"),
    (-8, "The system could not be entered", "システムに入れませんでした"),
    (-7, "The environment failed during execution", "実行中に環境で障害が発生しました"),
    (-6, "The application failed during execution", "実行中にアプリケーションで障害が発生しました"),
    (-5, "The application's response is not valid", "アプリケーションの応答が正しくありません"),
    (-4, "The environment cannot make the call", "環境の障害のため呼び出せません"),
    (-3, "The application's call is not valid", "アプリケーションの呼び出しが正しくありません"),
    (-2, "A fatal fault ended execution", "致命的な障害により実行を終了しました"),
    (-1, "A fatal timeout ended execution", "致命的なタイムアウトにより実行を終了しました"),
    (1, "The call cannot be made at present", "現在は呼び出せません"),
    (2, "The transaction failed", "トランザクションが失敗しました"),
    (3, "The application did not complete", "アプリケーションが完了しませんでした"),
    (4, "The transaction timed out", "トランザクションがタイムアウトしました"),
    (5, "The transaction did not complete", "トランザクションが完了しませんでした"),
    (6, "An error occurred in the environment", "環境でエラーが発生しました"),
    (7, "The request timed out", "要求がタイムアウトしました"),
    (8, "The input is not valid", "入力が正しくありません"),
    (9, "No output was produced", "出力がありません"),
];

pub(super) fn message(
    group: Group<'_>,
    languages: &Languages,
    wanted: Wanted<'_>,
) -> Result<(Language, Template<'static>), Exception> {
    match group {
        Group::Name(_) => return Err(Exception::SystemGroupName),
        Group::Uuid(uuid) if uuid != Uuid::default() => return Err(Exception::UnknownGroup),
        Group::Uuid(_) => {}
    }
    let spoken = |language: &Language| match language.code() {
        "C" | "en" => Language::new("en_US"),
        "ja" => Language::new("ja_JP"),
        _ => None,
    };
    let language =
        languages.as_slice().iter().find_map(spoken).ok_or(Exception::UnknownLanguage)?;
    let row = MESSAGES.iter().find(|row| matches!(wanted, Wanted::Number(n) if n == row.0));
    let &(_, english, japanese) = row.ok_or(Exception::UnknownMessage)?;
    Ok((language, Template::literal(if language.code() == "ja" { japanese } else { english })))
}
