//! The portable decoder of groups, which the compiler makes wider vector code of.

use crate::punycode::group::Group;

#[target_feature(enable = "avx2")]
pub fn decode_avx2(group: &mut Group) {
    group.decode();
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi")]
pub fn decode_avx512(group: &mut Group) {
    group.decode();
}
