//! Why a board cannot be talked to.

/// Why a board cannot be talked to.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// No status has arrived for two seconds.
    #[error("no sign answers: check the port, and that the board holds the `sign` bitstream")]
    Silent,
    /// Statuses arrive, but for two seconds none has answered a poll.
    #[error(
        "the sign answers, but nothing reaches it whole: check the cable, and that no other program uses the port"
    )]
    Garbled,
    /// The board speaks another version of the protocol.
    #[error(
        "the board speaks protocol version {0} and this program versions 1 and 2: build and flash it again"
    )]
    Version(u8),
    /// The board is a kind of sign that this release does not know.
    #[error(
        "the board is no kind of sign that this release knows: check its bitstream, or update glowcast"
    )]
    Unknown,
    /// The board is not the e-paper writer that was expected.
    #[error("the board holds another design, or this one with other parameters")]
    OtherDevice,
}
