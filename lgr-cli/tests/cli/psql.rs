//! Connecting to `PostgreSQL`, beside `psql` with the same URL and variables.

use std::{env, fs, net::TcpListener, process::Command};

use lgr_cluster::Cluster;

use self::Expected::{Encrypted, OnlyWeRefuse, Plain, Refused};
use crate::{
    LGR, Outcome,
    postgres::{discreet, zone},
};

/// Certificates as `PostgreSQL`'s manual makes them: of version 1, with only a Common Name.
const CERTIFICATES: &str = "
    sign() {
        openssl req -new -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=$2 -keyout $1.key -out $1.csr
        chmod og-rwx $1.key
        openssl x509 -req -in $1.csr -days 2 -CA root.crt -CAkey root.key -CAcreateserial -out $1.crt $3
    }
    sign data/server db.example
    sign client lgr
    sign wild '*.a.example'
    sign address 127.0.0.1
    echo subjectAltName=DNS:other.example > names
    sign named db.example '-extfile names'
    openssl pkey -in client.key -aes128 -passout pass:open -out locked.key
    openssl pkey -in client.key -outform DER -out der.key
    cp client.key exposed.key
    chmod 600 locked.key der.key
    chmod 644 exposed.key

    printf '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=2\n' > ca.cnf
    : > index
    ca='openssl ca -config ca.cnf -cert root.crt -keyfile root.key'
    $ca -gencrl -out empty.crl
    $ca -revoke data/server.crt
    $ca -gencrl -out revoked.crl
    mkdir -p lists wary/.postgresql known/.postgresql
    cp revoked.crl lists && openssl rehash lists
    cp root.crt wary/.postgresql && cp revoked.crl wary/.postgresql/root.crl
    cp client.crt known/.postgresql/postgresql.crt && cp client.key known/.postgresql/postgresql.key";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Expected {
    Encrypted,
    Plain,
    /// Both refuse, and we say this.
    Refused(&'static str),
    /// We refuse and say this, whatever `psql` does.
    OnlyWeRefuse(&'static str),
}

struct Bench(Cluster);

impl Bench {
    fn new() -> Self {
        let (cluster, _) = zone("uk");
        cluster.shell(CERTIFICATES);
        cluster.sql("ALTER ROLE lgr PASSWORD 'hush'");
        cluster.sql("ALTER SYSTEM SET ssl_ca_file = '../root.crt'");
        cluster.configure("log_connections", "on");
        Self(cluster)
    }

    /// Lets others than the superuser in by these lines of `pg_hba.conf`.
    fn admit(&self, lines: &str) {
        let rules = format!("local all admin trust\n{lines}\n");
        fs::write(self.0.file("data/pg_hba.conf"), rules).unwrap();
        self.0.reload();
    }

    /// Runs a client in the cluster's folder. A case is a URL's parameters, and then any variables.
    ///
    /// In it, `FOLDER` and `PORT` stand for those of the cluster.
    fn run(&self, program: &str, arguments: [&str; 4], case: &str) -> (Outcome, Option<Expected>) {
        let (folder, port) = (self.0.file(""), self.0.port.to_string());
        let folder = folder.to_str().unwrap().trim_end_matches('/');
        let case = case.replace("FOLDER", folder).replace("=PORT", &format!("={port}"));
        let case = case.replace(",PORT", &format!(",{port}"));
        let (parameters, variables) = case.split_once(' ').unwrap_or((&case, ""));
        let url = format!("postgres:///registry?{parameters}");

        let mut command = Command::new(program);
        command.args(arguments.map(|argument| argument.replace("URL", &url))).current_dir(folder);
        command.env_clear().env("PATH", env::var_os("PATH").unwrap()).env("HOME", folder);
        command.envs([("PGHOST", "127.0.0.1"), ("PGPORT", &port)]);
        command.envs([("PGUSER", "lgr"), ("PGPASSWORD", "hush")]);
        for (name, value) in variables.split(' ').filter_map(|pair| pair.split_once('=')) {
            match value {
                "" => command.env_remove(name),
                _ => command.env(name, value),
            };
        }
        let outcome = Outcome::of(&mut command);
        let log = self.0.log();
        let login = log.lines().rfind(|line| line.contains("connection authorized")).unwrap_or("");
        let how = if login.contains("SSL enabled") { Encrypted } else { Plain };
        let connected = (outcome.code == 0).then_some(how);
        (outcome, connected)
    }

    fn compare(&self, cases: &[(&str, Expected)]) {
        for &(case, expected) in cases {
            let (said, theirs) = self.run("psql", ["-Xw", "-c", "SELECT", "URL"], case);
            let (outcome, ours) = self.run(LGR, ["zone", "URL", "tld", "list"], case);
            let outcome = discreet(outcome);
            let connected = matches!(expected, Encrypted | Plain).then_some(expected);
            assert_eq!(ours, connected, "{case}: {outcome:?}");
            if !matches!(expected, OnlyWeRefuse(_)) {
                assert_eq!(theirs, connected, "{case}: {said:?}");
            }
            if let Refused(words) | OnlyWeRefuse(words) = expected {
                assert!(outcome.stderr.contains(words), "{case}: {outcome:?}");
            }
        }
    }
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn the_servers_certificate_is_tested_as_psql_tests_it() {
    let bench = Bench::new();
    bench.compare(&[
        ("", Encrypted),
        ("sslmode=disable", Plain),
        ("sslmode=", Refused("it is empty")),
        ("channel_binding=", Refused("it is empty")),
        ("gssencmode=", Refused("it is empty")),
        ("target_session_attrs=", Refused("it is empty")),
        ("sslmode=disable&sslrootcert=system", OnlyWeRefuse("turns TLS off")),
        ("sslmode=require&channel_binding=require", Encrypted),
        ("sslmode=verify-ca&sslrootcert=root.crt", Encrypted),
        ("sslmode=verify-ca&sslrootcert=stranger.crt", Refused("UnknownIssuer")),
        ("sslmode=verify-ca", Refused("UnknownIssuer")),
        ("sslrootcert=stranger.crt", Plain),
        ("sslrootcert=absent.crt", Encrypted),
        ("sslmode=require&sslrootcert=absent.crt", OnlyWeRefuse("`sslrootcert`")),
        ("sslmode=require&sslrootcert=root.crt PGSSLCRL=empty.crl", Encrypted),
        ("sslmode=require&sslrootcert=root.crt PGSSLCRL=revoked.crl", Refused("revoked")),
        ("sslmode=require&sslrootcert=root.crt PGSSLCRLDIR=lists", Refused("revoked")),
        ("sslmode=require&sslrootcert=root.crt&sslcrl=absent", OnlyWeRefuse("`PGSSLCRL`")),
        ("sslmode=require HOME=FOLDER/wary", Refused("revoked")),
        ("sslmode=require&sslcrl=empty.crl HOME=FOLDER/wary", Encrypted),
        ("host=FOLDER&hostaddr=127.0.0.1&sslmode=require", Encrypted),
        ("host=FOLDER&sslmode=require", Plain),
    ]);

    let mismatch = Refused("not valid for name");
    for (certificate, named, others) in [
        ("data/server", "DB.example", ["127.0.0.1", "a.db.example"]),
        ("wild", "db.a.example", ["a.example", "b.db.a.example"]),
        ("address", "127.0.0.1", ["localhost", "127.0.0.2"]),
        ("named", "other.example", ["db.example", "127.0.0.1"]),
    ] {
        let path = bench.0.file(certificate).display().to_string();
        bench.0.sql(&format!("ALTER SYSTEM SET ssl_key_file = '{path}.key'"));
        bench.0.configure("ssl_cert_file", &format!("{path}.crt"));
        for (host, expected) in [(named, Encrypted), (others[0], mismatch), (others[1], mismatch)] {
            let case =
                format!("host={host}&hostaddr=127.0.0.1&sslmode=verify-full&sslrootcert=root.crt");
            bench.compare(&[(&case, expected)]);
        }
    }
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_server_that_insists_on_tls_or_on_none_is_met_as_psql_meets_it() {
    let bench = Bench::new();
    bench.admit("hostssl all all all cert");
    bench.compare(&[
        ("sslcert=client.crt&sslkey=client.key", Encrypted),
        ("sslcert=client.crt&sslkey=der.key", Encrypted),
        ("sslcert=client.crt&sslkey=locked.key&sslpassword=open", Encrypted),
        ("sslcert=client.crt&sslkey=locked.key&sslpassword=hush", Refused("`sslpassword`")),
        ("sslcert=client.crt&sslkey=exposed.key", Refused("0600")),
        (" HOME=FOLDER/known", Encrypted),
        ("sslmode=allow HOME=FOLDER/known", Encrypted),
        ("", Refused("requires a valid client certificate")),
    ]);

    bench.admit("hostnossl all all all scram-sha-256");
    bench.compare(&[("", Plain), ("sslmode=allow", Plain), ("ssl=true", Refused("pg_hba.conf"))]);

    bench.admit("host all all all scram-sha-256");
    // A failure after the login is no reason to send the password again without TLS.
    bench.compare(&[("dbname=absent", Refused("does not exist"))]);
    assert_eq!(bench.0.log().matches("database \"absent\" does not exist").count(), 2);

    bench.0.configure("ssl_max_protocol_version", "TLSv1.2");
    bench.compare(&[
        ("sslmode=require&ssl_max_protocol_version=TLSv1.2", Encrypted),
        ("sslmode=require PGSSLMINPROTOCOLVERSION=TLSv1.3", Refused("protocol version")),
    ]);

    bench.0.configure("ssl", "off");
    bench.compare(&[
        (" PGREQUIRESSL=1", Refused("TLS")),
        (" PGREQUIRESSL=1 PGSSLMODE=prefer", Plain),
        ("requiressl=1", Refused("TLS")),
        ("host=FOLDER&hostaddr=127.0.0.1&sslmode=require", Refused("TLS")),
        ("channel_binding=require", Refused("channel binding")),
    ]);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn each_parameter_is_honoured_or_refused_by_name() {
    let bench = Bench::new();
    let owner = Outcome::of(Command::new("stat").arg("-c%U").arg(bench.0.file("data"))).stdout;
    let harmless = "client_encoding=UTF8&fallback_application_name=a&gssencmode=disable&sslsni=0\
        &sslcompression=0&krbsrvname=a&gsslib=gssapi&replication=off&keepalives=1&keepalives_count=3\
        &keepalives_idle=9&keepalives_interval=9&tcp_user_timeout=9000&connect_timeout=-1";
    bench.compare(&[
        (harmless, Encrypted),
        (" PGGSSENCMODE=require", Refused("`PGGSSENCMODE`")),
        (" PGREQUIREAUTH=md5", OnlyWeRefuse("`PGREQUIREAUTH`")),
        (" PGSSLCERTMODE=require", OnlyWeRefuse("`PGSSLCERTMODE`")),
        (" PGSERVICE=a", Refused("`PGSERVICE`")),
        ("ssl_max_protocol_version=TLSv1.1", Refused("below the minimum")),
        ("colour=red", Refused("`colour`")),
        ("host=FOLDER PGREQUIREPEER=stranger", Refused("`PGREQUIREPEER`")),
        (&format!("host=FOLDER&requirepeer={}", owner.trim()), Plain),
        ("requirepeer=stranger", Encrypted),
        ("target_session_attrs=primary", Encrypted),
        ("target_session_attrs=prefer-standby", Encrypted),
        ("target_session_attrs=standby", Refused("not a standby")),
        ("target_session_attrs=read-only", Refused("not read-only")),
        ("host=127.0.0.1,127.0.0.1&port=1,2,3", Refused("`port`")),
    ]);

    // It takes connections, and never answers.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let silent = listener.local_addr().unwrap().port();
    let hosts = format!("host=127.0.0.1,127.0.0.1&port={silent},PORT&connect_timeout=2");
    bench.compare(&[(&hosts, Encrypted)]);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn the_password_is_the_one_for_the_host_that_is_tried() {
    let bench = Bench::new();
    let user = Outcome::of(Command::new("id").arg("-un")).stdout.trim().to_owned();
    bench.0.sql(&format!("CREATE ROLE \"{user}\" LOGIN PASSWORD 'hush' IN ROLE lgr"));
    bench.admit("local all all scram-sha-256\nhost all all all scram-sha-256");
    let (folder, port) = (bench.0.file(""), bench.0.port);
    let folder = folder.to_str().unwrap().trim_end_matches('/');
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let two_hosts = format!("host=127.0.0.1,localhost&port={closed},PORT");

    let missing = Refused("password");
    for (lines, case, expected) in [
        (format!("127.0.0.1:*:*:*:no\nlocalhost:{port}:*:*:hush"), &*two_hosts, Encrypted),
        ("127.0.0.1:*:*:*:hush".into(), &two_hosts, missing),
        (format!("localhost:*:*:*:no\r\n{folder}:*:*:*:hush\r"), "host=FOLDER", Plain),
        ("localhost:*:*:*:hush".into(), "host=FOLDER", missing),
        ("db.example:*:*:*:hush".into(), "host=db.example&hostaddr=127.0.0.1", Encrypted),
        (format!("*:*:*:other:no\n*:*:*:{user}:hush"), " PGUSER= USER=other", Encrypted),
        ("\\*:*:*:*:no\n*:*:*:lgr:hush:more".into(), "", Encrypted),
    ] {
        fs::write(bench.0.file(".pgpass"), lines + "\n").unwrap();
        Outcome::of(Command::new("chmod").arg("600").arg(bench.0.file(".pgpass"))).exits(0);
        bench.compare(&[(&format!("{case} PGPASSWORD="), expected)]);
    }
}
