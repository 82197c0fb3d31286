//! The lines of a text file, one at a time, in the encodings and with the line ends that spreadsheets save.

use std::io::{BufReader, Bytes, Cursor, Read};

/// In bytes. It also bounds a row whose quoted cell has several lines.
pub const LONGEST_LINE: usize = 16 << 20;

pub struct Lines {
    bytes: Bytes<BufReader<Box<dyn Read>>>,
    /// Makes a unit of UTF-16. Without it, each byte is a unit.
    pair: Option<fn([u8; 2]) -> u16>,
    is_after_return: bool,
    /// The bytes read so far.
    pub position: u64,
}

impl Lines {
    pub fn new(mut input: Box<dyn Read>) -> Result<Self, String> {
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start).map_err(|error| error.to_string())?;
        let pair: Option<fn([u8; 2]) -> u16> = match start[..] {
            [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] | [0x1f, 0x8b, ..] => {
                return Err("it is a workbook or an archive; save the sheet as CSV".into());
            }
            [0xff, 0xfe, 0, 0] | [0, 0, ..] | [_, 0, 0, 0] => {
                return Err("the file is in UTF-32, or is not text; save it as UTF-8".into());
            }
            [0xff, 0xfe, ..] | [_, 0, ..] | [_, _, _, 0] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, ..] | [_, _, 0, _] => Some(u16::from_be_bytes),
            _ => None,
        };
        let whole: Box<dyn Read> = Box::new(Cursor::new(start).chain(input));
        Ok(Self { bytes: BufReader::new(whole).bytes(), pair, is_after_return: false, position: 0 })
    }

    fn byte(&mut self) -> Result<Option<u8>, String> {
        self.position += 1;
        self.bytes.next().transpose().map_err(|error| error.to_string())
    }

    fn unit(&mut self) -> Result<Option<u16>, String> {
        let Some(first) = self.byte()? else { return Ok(None) };
        let Some(pair) = self.pair else { return Ok(Some(first.into())) };
        Ok(Some(pair([first, self.byte()?.ok_or("the file is damaged UTF-16")?])))
    }

    /// Without its end, byte-order marks, or the mark that ends a file of DOS.
    pub fn next_line(&mut self) -> Result<Option<String>, String> {
        let mut units = Vec::new();
        while units.len() < LONGEST_LINE {
            let unit = self.unit()?;
            let was_after_return = std::mem::replace(&mut self.is_after_return, unit == Some(0x0d));
            match unit {
                Some(0x0a) if was_after_return => {}
                None if units.is_empty() => return Ok(None),
                None | Some(0x0a | 0x0d) => return Ok(Some(self.decoded(&units).replace(['\u{feff}', '\u{1a}'], ""))),
                Some(unit) => units.push(unit),
            }
        }
        Err(format!("a line is longer than {LONGEST_LINE} bytes"))
    }

    /// A line that is not UTF-8 is read as Latin-1. Digits are the same in all such code pages.
    fn decoded(&self, units: &[u16]) -> String {
        let in_utf_8 = || String::from_utf8(units.iter().map(|&unit| unit as u8).collect()).ok();
        self.pair.is_none().then(in_utf_8).flatten().unwrap_or_else(|| String::from_utf16_lossy(units))
    }
}
