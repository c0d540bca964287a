//! Which addresses a stranger may send this machine to.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::Duration;

use reqwest::redirect::Policy;
use reqwest::{Client, ClientBuilder, Url};
use tokio::net::lookup_host;
use tokio::time::timeout;

use crate::Error;

const MAX_URL_LEN: usize = 256;

/// How long a host may be silent.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// Checks that paths can be appended to `url`, and that it leads to a web server.
pub fn parse_url(url: &str) -> Result<Url, Error> {
    let usable = |parsed: &Url| is_web(parsed) && parsed.query().or(parsed.fragment()).is_none();
    let parsed = Url::parse(url).ok().filter(|parsed| url.len() <= MAX_URL_LEN && usable(parsed));
    parsed.ok_or_else(|| Error::InvalidUrl { url: url.into() })
}

pub fn is_web(url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https")
}

pub fn is_this_machine(url: &Url) -> bool {
    host(url) == "localhost" || host(url).parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback())
}

/// A client for the host in `url` and no other.
pub async fn client_for(url: &Url, allows_private: bool) -> Result<ClientBuilder, Error> {
    let builder = Client::builder().redirect(Policy::none()).connect_timeout(PATIENCE);
    Ok(if !allows_private {
        // Or the name could give another address when it is looked up again.
        builder.resolve_to_addrs(url.host_str().unwrap_or_default(), &resolve_public(url).await?)
    } else if is_this_machine(url) {
        // A proxy would look for it on its own machine.
        builder.no_proxy()
    } else {
        builder
    })
}

/// The addresses of the host in `url`, if every one of them is public.
async fn resolve_public(url: &Url) -> Result<Vec<SocketAddr>, Error> {
    let failed = |cause: String| Error::Download { url: url.to_string(), cause };
    let lookup = lookup_host((host(url), url.port_or_known_default().unwrap_or(0)));
    let found = timeout(PATIENCE, lookup).await.map_err(|late| failed(late.to_string()))?;
    let found: Vec<_> = found.map_err(|cause| failed(cause.to_string()))?.collect();
    match found.iter().all(|address| is_public(address.ip())) {
        true => Ok(found),
        false => Err(Error::PrivateAddress { url: url.to_string() }),
    }
}

fn host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_matches(['[', ']'])
}

/// Whether an address is reachable from anywhere, and so shows nothing of this machine's network.
fn is_public(ip: IpAddr) -> bool {
    match ip.to_canonical() {
        IpAddr::V4(ip) => !matches!(
            ip.octets(),
            [0 | 10 | 127 | 224.., ..]
                | [100, 64..=127, ..]
                | [169, 254, ..]
                | [172, 16..=31, ..]
                | [192, 0, 0, _]
                | [192, 168, ..]
                | [198, 18 | 19, ..]
        ),
        IpAddr::V6(ip) => match ip.segments() {
            // NAT64 and 6to4 wrap an IPv4 address.
            [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
                is_public(Ipv4Addr::from(u32::from(high) << 16 | u32::from(low)).into())
            }
            [0x2001, ..0x200, ..] => false,
            [first, ..] => matches!(first, 0x2000..0x4000),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_web_addresses_that_take_a_path_are_urls() {
        assert!(parse_url("https://example.org/campaigns/7/").is_ok());
        let long = format!("https://example.org/{}", "a".repeat(MAX_URL_LEN));
        for url in [
            "",
            "example.org",
            "file:///bundle",
            "ftp://example.org",
            "http://example.org/?a",
            &long,
        ] {
            assert!(parse_url(url).is_err(), "{url}");
        }
    }

    #[test]
    fn private_ranges_are_known_in_both_families() {
        let private = "0.0.0.0 10.1.2.3 100.64.0.1 127.9.9.9 169.254.1.1 172.31.0.1 192.168.0.1 \
                       224.0.0.1 255.255.255.255 :: ::1 fd00::1 fe80::1 ff02::1 ::ffff:10.0.0.1 \
                       64:ff9b::a00:1 2002:7f00:1:: 2001::1";
        let public = "100.128.0.1 172.32.0.1 203.0.113.7 2001:db8::1 ::ffff:203.0.113.7";
        for (addresses, expected) in [(private, false), (public, true)] {
            for address in addresses.split_whitespace() {
                assert_eq!(is_public(address.parse().unwrap()), expected, "{address}");
            }
        }
    }

    #[tokio::test]
    async fn loopback_is_refused_however_it_is_spelled() {
        for host in ["localhost", "127.1", "2130706433", "0x7f.0.0.1", "[::1]", "[::ffff:7f00:1]"] {
            let refusal = resolve_public(&parse_url(&format!("http://{host}")).unwrap()).await;
            assert!(matches!(refusal, Err(Error::PrivateAddress { .. })), "{host}");
        }
    }
}
