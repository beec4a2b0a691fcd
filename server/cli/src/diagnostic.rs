//! Diagnostics as the command line has them: by line and column, and drawn over their lines.

mod located;
mod location;
mod snippet;

pub(crate) use self::located::Located;
pub(crate) use self::location::Location;
pub(crate) use self::snippet::draw;
