//! Values as plain bytes, for work units. Equal values give equal bytes, and doubles keep every bit.
//!
//! Whole numbers take seven bits to the byte, lowest first. A list has its length in front. Nothing is named or tagged
//! but a variant, so only the same version of the library can read the bytes.

use std::collections::BTreeMap;
use std::sync::Arc;

use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};

pub trait Put {
    fn put(&self, out: &mut Vec<u8>);
}

pub trait Take: Sized {
    /// `None` if the bytes are not such a value.
    fn take(input: &mut Reader) -> Option<Self>;
}

pub struct Reader<'a> {
    rest: &'a [u8],
    /// For values that are rebuilt, and not only copied.
    pub context: &'a Context,
}

impl<'a> Reader<'a> {
    pub fn new(context: &'a Context, bytes: &'a [u8]) -> Self {
        Self { rest: bytes, context }
    }

    pub fn read<T: Take>(&mut self) -> Result<T> {
        T::take(self).ok_or_else(|| self.failure())
    }

    /// Why a value could not be taken.
    pub fn failure(&self) -> Error {
        let cause = "its contents cannot be read, or do not pass their check";
        self.context.check().err().unwrap_or_else(|| Error::new(ErrorKind::WrongResult, cause))
    }

    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    /// No item is shorter than a byte, so a false length cannot ask for much memory.
    fn length(&mut self) -> Option<usize> {
        usize::take(self).filter(|&length| length <= self.rest.len())
    }
}

/// Implements [`Put`] and [`Take`] for a struct or an enum, given the names of all its fields. Those of a struct that
/// follow a semicolon are left behind, and arrive as their defaults.
macro_rules! wire {
    (enum $name:ident { $($variant:ident $(($($item:ident),+))? $({ $($field:ident),+ })?),+ $(,)? }) => {
        const _: () = {
            use $crate::support::wire::{Put, Take};
            #[allow(clippy::enum_variant_names)]
            enum Tag { $($variant),+ }
            impl Put for $name {
                fn put(&self, out: &mut Vec<u8>) {
                    match self {
                        $(Self::$variant $(($($item),+))? $({ $($field),+ })? => {
                            out.push(Tag::$variant as u8);
                            $($($item.put(out);)+)?
                            $($($field.put(out);)+)?
                        })+
                    }
                }
            }
            impl Take for $name {
                fn take(input: &mut $crate::support::wire::Reader) -> Option<Self> {
                    let tag = input.bytes(1)?[0];
                    $(if tag == Tag::$variant as u8 {
                        $($(let $item = Take::take(input)?;)+)?
                        $($(let $field = Take::take(input)?;)+)?
                        return Some(Self::$variant $(($($item),+))? $({ $($field),+ })?);
                    })+
                    None
                }
            }
        };
    };
    ($name:ident $(<$part:ident>)? { $($field:tt),+ $(,)? $(; $($left:ident),+)? }) => {
        const _: () = {
            use $crate::support::wire::{Put, Take};
            impl $(<$part: Put>)? Put for $name $(<$part>)? {
                fn put(&self, out: &mut Vec<u8>) {
                    $(self.$field.put(out);)+
                }
            }
            impl $(<$part: Take>)? Take for $name $(<$part>)? {
                fn take(input: &mut $crate::support::wire::Reader) -> Option<Self> {
                    Some(Self { $($field: Take::take(input)?,)+ $($($left: Default::default()),+)? })
                }
            }
        };
    };
}
pub(crate) use wire;

impl Put for u64 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }
}

impl Take for u64 {
    fn take(input: &mut Reader) -> Option<Self> {
        let (bytes, mut value, mut count) = (input.rest, 0, 0);
        while count < bytes.len().min(10) {
            value |= Self::from(bytes[count] & 0x7f) << (7 * count);
            count += 1;
            if bytes[count - 1] < 0x80 {
                input.rest = &bytes[count..];
                return Some(value);
            }
        }
        None
    }
}

/// A type that goes as another.
macro_rules! by_way_of {
    ($($name:ty => $other:ty, $there:expr, $back:expr;)+) => {$(
        impl Put for $name {
            fn put(&self, out: &mut Vec<u8>) {
                let there: fn(&Self) -> $other = $there;
                there(self).put(out);
            }
        }

        impl Take for $name {
            fn take(input: &mut Reader) -> Option<Self> {
                let back: fn($other) -> Option<Self> = $back;
                back(Take::take(input)?)
            }
        }
    )+};
}

by_way_of! {
    usize => u64, |&x| x as u64, |x| x.try_into().ok();
    u32 => u64, |&x| x.into(), |x| x.try_into().ok();
    bool => u64, |&x| x.into(), |x| (x < 2).then_some(x == 1);
    () => bool, |()| false, |_| Some(());
    i64 => u64, |&x| (x << 1 ^ x >> 63) as u64, |x| Some((x >> 1) as i64 ^ -((x & 1) as i64));
}

impl Put for f64 {
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.to_le_bytes());
    }
}

impl Take for f64 {
    fn take(input: &mut Reader) -> Option<Self> {
        Some(Self::from_le_bytes(*input.bytes(8)?.first_chunk()?))
    }
}

/// Bytes as they are, after their number.
pub fn put_bytes(bytes: &[u8], out: &mut Vec<u8>) {
    bytes.len().put(out);
    out.extend_from_slice(bytes);
}

pub fn take_bytes<'a>(input: &mut Reader<'a>) -> Option<&'a [u8]> {
    let length = input.length()?;
    input.bytes(length)
}

impl Put for String {
    fn put(&self, out: &mut Vec<u8>) {
        put_bytes(self.as_bytes(), out);
    }
}

impl Take for String {
    fn take(input: &mut Reader) -> Option<Self> {
        Some(str::from_utf8(take_bytes(input)?).ok()?.to_owned())
    }
}

/// The number of words with the sign, and then the words.
fn put_signed(size: &Natural, is_negative: bool, out: &mut Vec<u8>) {
    (2 * size.limb_count() + u64::from(is_negative)).put(out);
    for word in size.as_limbs_asc() {
        out.extend_from_slice(&word.to_le_bytes());
    }
}

impl Put for Integer {
    fn put(&self, out: &mut Vec<u8>) {
        put_signed(self.unsigned_abs_ref(), *self < 0, out);
    }
}

impl Take for Integer {
    fn take(input: &mut Reader) -> Option<Self> {
        let head = usize::take(input)?;
        let size = match input.bytes((head / 2).checked_mul(8)?)?.as_chunks().0 {
            [word] => Natural::from(u64::from_le_bytes(*word)),
            words => Natural::from_owned_limbs_asc(words.iter().map(|word| u64::from_le_bytes(*word)).collect()),
        };
        Some(Self::from_sign_and_abs(head % 2 == 0, size))
    }
}

impl Put for Rational {
    fn put(&self, out: &mut Vec<u8>) {
        put_signed(self.numerator_ref(), *self < 0, out);
        put_signed(self.denominator_ref(), false, out);
    }
}

impl Take for Rational {
    fn take(input: &mut Reader) -> Option<Self> {
        let (numerator, denominator): (Integer, Integer) = Take::take(input)?;
        (denominator > 0).then(|| Self::from_integers(numerator, denominator))
    }
}

impl<T: Put> Put for [T] {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        for item in self {
            item.put(out);
        }
    }
}

impl<T: Take> Take for Vec<T> {
    fn take(input: &mut Reader) -> Option<Self> {
        let length = input.length()?;
        let mut items = Self::with_capacity(length);
        while items.len() < length {
            items.push(T::take(input)?);
        }
        Some(items)
    }
}

impl<T: Put> Put for [T; 2] {
    fn put(&self, out: &mut Vec<u8>) {
        self[0].put(out);
        self[1].put(out);
    }
}

impl<T: Take> Take for [T; 2] {
    fn take(input: &mut Reader) -> Option<Self> {
        Some([T::take(input)?, T::take(input)?])
    }
}

impl<T: Put> Put for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        if let Some(value) = self {
            value.put(out);
        }
    }
}

impl<T: Take> Take for Option<T> {
    fn take(input: &mut Reader) -> Option<Self> {
        Some(if bool::take(input)? { Some(T::take(input)?) } else { None })
    }
}

impl<K: Put, V: Put> Put for BTreeMap<K, V> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        for pair in self {
            pair.put(out);
        }
    }
}

impl<K: Take + Ord, V: Take> Take for BTreeMap<K, V> {
    fn take(input: &mut Reader) -> Option<Self> {
        let mut map = Self::new();
        for _ in 0..input.length()? {
            map.insert(K::take(input)?, V::take(input)?);
        }
        Some(map)
    }
}

/// A type that goes as what it points to.
macro_rules! pointers {
    ($([$($bounds:tt)+] $name:ty;)+) => {$(
        impl<$($bounds)+> Put for $name {
            fn put(&self, out: &mut Vec<u8>) {
                (**self).put(out);
            }
        }
    )+};
}

pointers! {
    [T: Put + ?Sized] &T;
    [T: Put + ?Sized] Arc<T>;
    [T: Put] Box<T>;
    [T: Put] Vec<T>;
}

impl<T: Take> Take for Arc<T> {
    fn take(input: &mut Reader) -> Option<Self> {
        T::take(input).map(Self::new)
    }
}

impl<T: Take> Take for Arc<[T]> {
    fn take(input: &mut Reader) -> Option<Self> {
        Vec::take(input).map(Self::from)
    }
}

impl<T: Take> Take for Box<T> {
    fn take(input: &mut Reader) -> Option<Self> {
        T::take(input).map(Self::new)
    }
}

macro_rules! tuples {
    ($(($($part:ident $index:tt),+))+) => {$(
        impl<$($part: Put),+> Put for ($($part,)+) {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$index.put(out);)+
            }
        }

        impl<$($part: Take),+> Take for ($($part,)+) {
            fn take(input: &mut Reader) -> Option<Self> {
                Some(($($part::take(input)?,)+))
            }
        }
    )+};
}

tuples! { (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) }

wire!(
    enum ErrorKind {
        Syntax,
        UnknownVariable,
        Variables,
        Shape,
        Characteristic,
        Denominator,
        InvalidOption,
        NotSeparating,
        FieldTooSmall,
        Limit,
        TimeLimit,
        Cancelled,
        WrongResult,
        Internal,
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn values_come_back_whole_and_no_part_of_their_bytes_is_a_value() {
        type Sample = (Vec<(u64, i64)>, Option<String>, [Rational; 2], BTreeMap<usize, f64>);
        let context = testing::context();
        for (seed, mut random) in testing::seeds(40) {
            let mut word =
                || [0, u64::MAX, 1 << 63, random.word() >> random.below(64)][random.below(6).min(3) as usize];
            let mut long = |words| Integer::from(Natural::from_owned_limbs_asc((0..words).map(|_| word()).collect()));
            let fractions = [-1, 1].map(|sign| {
                Rational::from_integers(long(seed % 4) * Integer::from(sign), long(seed % 3) + Integer::from(1))
            });
            let sample: Sample = (
                (0..seed % 5).map(|_| (word(), word() as i64)).collect(),
                (seed % 2 == 0).then(|| "é".repeat(seed as usize)),
                fractions,
                (0..seed % 3).map(|_| (word() as usize, f64::from_bits(word() >> 2))).collect(),
            );
            let mut bytes = Vec::new();
            sample.put(&mut bytes);
            assert_eq!(Reader::new(&context, &bytes).read(), Ok(sample), "seed {seed}");
            assert!((0..bytes.len()).all(|end| Reader::new(&context, &bytes[..end]).read::<Sample>().is_err()));
        }
    }

    #[test]
    fn whole_numbers_are_leb128() {
        // The example of the DWARF standard, section 7.6.
        let mut bytes = Vec::new();
        12857u64.put(&mut bytes);
        assert_eq!(bytes, [57 + 0x80, 100]);
    }
}
