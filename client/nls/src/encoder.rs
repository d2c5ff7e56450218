//! Turns served texts into the encoding of the program's locale.
//!
//! `iconv_open` and `iconv_close` take a lock that a `fork` can leave held for ever; `iconv` takes
//! none. So the first need of an encoding opens all the converters that the process will use for it,
//! and they are never closed.

use std::borrow::Cow;
use std::ffi::CStr;
use std::io::{self, ErrorKind};
use std::sync::{Mutex, MutexGuard};

use msgd_client::memory::{self, List};
use msgd_client::uncancelled;
use msgd_iconv::Converter;
use nix::errno::Errno;

/// How many threads can convert at once. A converter from wide characters has no buffer, so it
/// takes only a few hundred bytes.
const CONVERTERS: usize = 64;
/// How often a thread that finds every converter in use lets the others run.
const TRIES: usize = 10_000;

pub struct Pool {
    codeset: Vec<u8>,
    /// The locks are only ever tried. One that a `fork` left held is a converter less.
    converters: Vec<Mutex<Converter>>,
}

static POOLS: List<Pool> = List::new();

impl Pool {
    fn open(codeset: &[u8]) -> io::Result<Self> {
        let target = memory::joined(&[codeset, b"//TRANSLIT\0"])?;
        let target = CStr::from_bytes_until_nul(&target).unwrap_or_default();
        let open = || uncancelled(|| Converter::open(c"WCHAR_T", target)).map(Mutex::new);
        let mut pool =
            Self { codeset: memory::joined(&[codeset])?, converters: memory::room(CONVERTERS)? };
        pool.converters.push(open()?);
        pool.converters.extend((1..CONVERTERS).map_while(|_| open().ok()));
        Ok(pool)
    }

    fn take(&self) -> Option<MutexGuard<'_, Converter>> {
        (0..TRIES).find_map(|_| {
            let free = self.converters.iter().find_map(|converter| converter.try_lock().ok());
            if free.is_none() {
                std::thread::yield_now();
            }
            free
        })
    }

    fn convert(&self, text: &[u8]) -> Result<Option<Vec<u8>>, Errno> {
        let Ok(text) = str::from_utf8(text) else { return Ok(None) };
        let mut wide = memory::room(4 * text.chars().count())?;
        wide.extend(text.chars().flat_map(|c| u32::from(c).to_ne_bytes()));
        let mut out = Vec::new();
        let converted = self.take().ok_or(Errno::EAGAIN)?.try_convert(&wide, &mut out);
        Ok(converted.map_err(|_| Errno::ENOMEM)?.ok().map(|()| out))
    }
}

pub enum Encoder {
    Utf8,
    Through(&'static Pool),
    /// The C library does not have the encoding.
    Unknown,
    /// There was no memory for a converter.
    Starved,
}

impl Encoder {
    pub fn new(codeset: &[u8]) -> Self {
        let letters = codeset.iter().filter(|&&byte| byte != b'-').map(u8::to_ascii_lowercase);
        if letters.eq(*b"utf8") {
            return Self::Utf8;
        }
        match POOLS.find_or_add(|pool| pool.codeset == codeset, || Pool::open(codeset)) {
            Ok(pool) => Self::Through(pool),
            Err(error) if error.kind() == ErrorKind::OutOfMemory => Self::Starved,
            Err(_) => Self::Unknown,
        }
    }

    /// `None` if the text cannot be shown in the encoding.
    pub fn encode<'a>(&self, text: &'a [u8]) -> Result<Option<Cow<'a, [u8]>>, Errno> {
        match self {
            Self::Through(pool) if !text.is_ascii() => Ok(pool.convert(text)?.map(Cow::Owned)),
            Self::Unknown if !text.is_ascii() => Ok(None),
            Self::Starved if !text.is_ascii() => Err(Errno::ENOMEM),
            _ => Ok(Some(Cow::Borrowed(text))),
        }
    }
}
