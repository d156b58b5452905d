//! Settings that are chosen from a short list of names.

/// A name without its case and its dashes, so that `ZStripe` is `z-stripe`.
pub(super) fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|it| it.to_ascii_lowercase()).collect()
}

/// Gives an enum `ALL`, `Display` and `FromStr`. It is written by the first of its names.
macro_rules! named {
    ($type:ident, $complaint:literal, { $($variant:ident: $name:literal $(| $alias:literal)*),* $(,)? }) => {
        impl $type {
            /// In the order of their codes in a description.
            pub(in crate::sign) const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $name),*
                })
            }
        }

        impl std::str::FromStr for $type {
            type Err = &'static str;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let is_it = |name| super::names::plain(name) == super::names::plain(text);
                $(if !text.starts_with('-') && [$name $(, $alias)*].into_iter().any(is_it) {
                    return Ok(Self::$variant);
                })*
                Err($complaint)
            }
        }
    };
}

pub(super) use named;
