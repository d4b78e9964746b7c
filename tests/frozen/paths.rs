//! Each path that a release has offered still compiles, with no warning. Never remove one.

#![deny(warnings)]
#![expect(unused_imports, reason = "to name them is the test")]

mod of_lgr {
    use lgr::{
        ALabel, Advice, BucketKey, Bundle, BundleTooLarge, Cause, Count, Diagnostic, Dialect,
        Disposition, Domain, DomainLabel, Doubt, Error, IndexLabel, Kernel, LONE_SURROGATE, Label,
        LabelVerdict, MAX_CODE_POINTS, Member, Members, NameChecker, NameError, NameStatus,
        NameVerdict, Parcel, Place, Policy, Profile, Reason, Rejection, Ruling, Severity, Suffixes,
        Table, TableOptions, TableSet, Tables, Variant, Variants, Verdict, ZoneMap, Zones, advice,
        host, judge, search, seeded, spelling, to_a_label, to_u_label,
    };
}

mod of_lgr_codegen {
    use lgr_codegen::{
        About, Aspect, Builder, Change, Diagnostic, Dialect, Disagreement, Error, Finding, Grade,
        Review, Ruleset, Set, Severity, Source, UNICODE_VERSION, threads, zones,
    };
}

mod of_lgr_tables {
    use lgr_tables::{
        ALabel, BucketKey, Bundle, BundleTooLarge, Count, Disposition, IndexLabel, Kernel, Label,
        MAX_CODE_POINTS, Mappings, Member, Members, Policy, Reason, Rejection, Stage, Table,
        TableSet, Trail, Variant, Variants, ZoneMap, include_lgr, phf, protocol, to_a_label,
        to_u_label, v1, v2, v3, v4,
    };
}

mod of_lgr_labels {
    use lgr_labels::{
        Buckets, Child, Crowd, Encoding, Error, Item, List, Memo, Options, Origin, Packer, Packet,
        Record, Role, Search, Setting, Sketch, Skipped, Verdict, closest, disposition, doubt,
        explain, groups, map, new_collisions, offenders, rows, tsv,
    };
}

mod of_lgr_zone {
    use lgr_zone::{
        Added, Applicant, Error, Finding, Import, Location, MAX_BUNDLE, Name, Offer, Options,
        Policy, Problem, Refusal, Registration, Request, Reservation, Reserved, SCHEMA, Standing,
        Tld, Zone, without_passwords,
    };
}
