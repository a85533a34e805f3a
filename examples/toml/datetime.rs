//! Dates and times, as RFC 3339 has them.

use lfa_runtime::BoxedError;

/// A date, a time, or both. Only both can have an offset.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Datetime {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// Minutes east of UTC.
    pub offset: Option<i16>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
}

impl Datetime {
    /// The value of a `DATETIME` token, if there is such a moment.
    pub fn checked(mut text: &str) -> Result<Self, BoxedError> {
        let mut moment = Self::default();
        if text.as_bytes()[2] != b':' {
            moment.date = Some(Date::checked(text)?);
            text = text.get(11..).unwrap_or_default();
        }
        let (time, offset) = text.split_at(text.find(['Z', 'z', '+', '-']).unwrap_or(text.len()));
        if !time.is_empty() {
            moment.time = Some(Time::checked(time)?);
        }
        if let Some((sign, distance)) = offset.split_at_checked(1) {
            let minutes = match distance {
                "" => 0,
                _ => Time::checked(distance)
                    .map(|it| 60 * i16::from(it.hour) + i16::from(it.minute))?,
            };
            moment.offset = Some(if sign == "-" { -minutes } else { minutes });
        }
        Ok(moment)
    }
}

impl Date {
    fn checked(text: &str) -> Result<Self, BoxedError> {
        let year: u16 = text[..4].parse()?;
        let month = field(&text[5..7], 1, 12, "month")?;
        let is_leap =
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let days = match month {
            2 => 28 + u8::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Ok(Self { year, month, day: field(&text[8..10], 1, days, "day of this month")? })
    }
}

impl Time {
    fn checked(text: &str) -> Result<Self, BoxedError> {
        let fraction = text.get(9..).unwrap_or_default();
        Ok(Self {
            hour: field(&text[..2], 0, 23, "hour")?,
            minute: field(&text[3..5], 0, 59, "minute")?,
            // 60 is a leap second.
            second: field(text.get(6..8).unwrap_or("0"), 0, 60, "second")?,
            nanosecond: if fraction.is_empty() {
                0
            } else {
                format!("{fraction:0<9.9}").parse()?
            },
        })
    }
}

fn field(digits: &str, least: u8, most: u8, name: &str) -> Result<u8, BoxedError> {
    match digits.parse()? {
        number if (least..=most).contains(&number) => Ok(number),
        _ => Err(format!("the {name} must be from {least} to {most}, not {digits}").into()),
    }
}
