//! Loopback addresses, for a server whose address has to be known before it starts.

use std::net::{Ipv4Addr, SocketAddr, TcpListener, UdpSocket};
use std::ops::Range;

/// An address at which nothing listens.
pub const NOWHERE: &str = "127.0.0.1:1";

/// Below the ports that the system hands out by itself, to servers and to outgoing connections.
const PORTS: Range<u16> = 20_000..30_000;

/// An address that stays free for this process, however long its server takes to start.
///
/// Holding the UDP port of the same number keeps other tests away, those in JavaScript too, and
/// the system lets go of it however the process ends.
pub fn free_address() -> SocketAddr {
    let reserve = |port| {
        let address = SocketAddr::from((Ipv4Addr::LOCALHOST, port));
        let claim = UdpSocket::bind(address).ok()?;
        TcpListener::bind(address).ok()?;
        std::mem::forget(claim);
        Some(address)
    };
    PORTS.into_iter().find_map(reserve).expect("every port is taken")
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_address_is_given_twice_although_nothing_listens_at_it() {
        let threads = Vec::from_iter((0..20).map(|_| std::thread::spawn(free_address)));
        let addresses: HashSet<_> = threads.into_iter().map(|it| it.join().unwrap()).collect();
        assert_eq!(addresses.len(), 20);
    }
}
