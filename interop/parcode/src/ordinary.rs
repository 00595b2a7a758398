// Types as programs really write them. Pleat reads this file as its schema.
use chrono::{DateTime, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use parcode::ParcodeObject;
use serde::{Deserialize, Serialize};
use serde_bytes::{ByteArray, ByteBuf};
use std::collections::{BTreeMap, HashMap as Map};
use std::net::{self, IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::ops::{Range, RangeInclusive};
use std::time::SystemTime;
use uuid::Uuid as Id;

#[derive(Serialize, Deserialize, ParcodeObject, Clone, Debug)]
pub struct Ordinary {
    pub ids: Vec<Id>,
    pub at: SystemTime,
    pub times: clock::Record,
    pub peers: network::Record,
    // The derive ignores `with` here, and in a shard, but serde follows it in a bucket.
    #[serde(with = "serde_bytes")]
    pub digest: [u8; 4],
    #[serde(with = "serde_bytes")]
    pub body: Vec<u8>,
    pub bytes: Bytes,
    pub spans: (Range<u32>, RangeInclusive<i8>, NonZero<u16>),
    #[parcode(chunkable)]
    pub files: Vec<File>,
    #[parcode(map)]
    pub by_id: Map<Id, File>,
}

#[derive(Serialize, Deserialize, ParcodeObject, Clone, Debug)]
pub struct File {
    #[serde(with = "serde_bytes")]
    pub digest: [u8; 2],
    pub size: u64,
}

#[cfg_attr(
    not(test),
    derive(Serialize, Deserialize),
    serde(rename_all = "camelCase")
)]
#[derive(Clone, Debug)]
pub struct Bytes {
    #[cfg_attr(not(test), serde(with = "serde_bytes"))]
    pub counted_array: [u8; 3],
    #[serde(with = "serde_bytes")]
    pub maybe_array: Option<[u8; 1]>,
    #[serde(with = "serde_bytes")]
    pub boxed: Box<[u8]>,
    #[cfg(test)]
    pub only_in_tests: u8,
    pub buffer: ByteBuf,
    pub array: ByteArray<2>,
}

pub mod clock {
    use super::*;
    use chrono::serde::ts_seconds;

    #[derive(Serialize, Deserialize, Clone, Debug)]
    pub struct Record {
        pub utc: Vec<DateTime<Utc>>,
        pub offset: Vec<DateTime<FixedOffset>>,
        pub naive: Vec<NaiveDateTime>,
        pub dates: BTreeMap<NaiveDate, u8>,
        pub times: Vec<NaiveTime>,
        pub deltas: (TimeDelta, chrono::Duration),
        pub names: Vec<(chrono::Weekday, Month)>,
        #[serde(with = "ts_seconds")]
        pub seconds: DateTime<Utc>,
        #[serde(with = "chrono::serde::ts_milliseconds_option")]
        pub milliseconds: Option<DateTime<Utc>>,
        #[serde(with = "chrono::naive::serde::ts_microseconds")]
        pub microseconds: NaiveDateTime,
        #[serde(with = "chrono::serde::ts_nanoseconds")]
        pub nanoseconds: DateTime<Utc>,
    }
}

pub mod network {
    use super::*;

    #[derive(Serialize, Deserialize, Clone, Debug)]
    pub struct Record {
        pub any: Vec<IpAddr>,
        pub hits: BTreeMap<Ipv4Addr, u32>,
        pub v6: Vec<Ipv6Addr>,
        pub sockets: Vec<SocketAddr>,
        pub pair: (net::SocketAddrV4, net::SocketAddrV6),
    }
}
