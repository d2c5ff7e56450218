//! The routines that libmsgd has for FORTRAN.

pub struct Routine {
    pub name: &'static str,
    /// The first arguments, as far as they matter here.
    pub takes: &'static [Takes],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Status,
    String,
    /// A message vector, whose content can show how wide its slots are.
    Vector,
    /// A list of FAO arguments, whose content cannot.
    List,
    Other,
}

const ROUTINES: [Routine; 13] = {
    use Takes::{List, Other, Status, String, Vector};
    [
        Routine { name: "LIB$SIGNAL", takes: &[Status] },
        Routine { name: "LIB$STOP", takes: &[Status] },
        Routine { name: "LIB$MATCH_COND", takes: &[Status] },
        Routine { name: "LIB$PUT_OUTPUT", takes: &[String] },
        Routine { name: "LIB$SYS_FAO", takes: &[String, Other, String] },
        Routine { name: "LIB$SYS_FAOL", takes: &[String, Other, String, List] },
        Routine { name: "LIB$SYS_GETMSG", takes: &[Status, Other, String] },
        Routine { name: "SYS$EXIT", takes: &[Status] },
        Routine { name: "SYS$FAO", takes: &[String, Other, String] },
        Routine { name: "SYS$FAOL", takes: &[String, Other, String, List] },
        Routine { name: "SYS$GETMSG", takes: &[Status, Other, String] },
        Routine { name: "SYS$PUTMSG", takes: &[Vector, Other, String] },
        Routine { name: "MSGD_ACMS_STATUS", takes: &[Status, Other, Other, String] },
    ]
};

pub fn named(name: &str) -> Option<&'static Routine> {
    ROUTINES.iter().find(|routine| routine.name == name)
}

/// One whose name is in `text`, in any letter case.
pub fn mentioned(text: &[u8]) -> Option<&'static Routine> {
    let text = String::from_utf8_lossy(text).to_ascii_uppercase();
    crate::syntax::names(&text).find_map(|(_, name)| named(name))
}
