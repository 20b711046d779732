//! A proxy on loopback, which opens tunnels only to the loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use base64::prelude::{BASE64_STANDARD, Engine};

#[derive(Clone, Copy)]
pub enum Manner {
    Http,
    /// Wants this `USER:PASSWORD`.
    HttpWithLogin(&'static str),
    /// Answers every request with this status.
    HttpRefusing(&'static str),
    Socks5,
    Socks5RefusingLogins,
}

pub struct ProxyServer {
    pub address: String,
    tunnels: Arc<Mutex<Vec<SocketAddr>>>,
}

impl ProxyServer {
    pub fn start(manner: Manner) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy = Self { address: listener.local_addr().unwrap().to_string(), tunnels: Arc::default() };
        let tunnels = proxy.tunnels.clone();
        std::thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let target = match manner {
                    Manner::Socks5 | Manner::Socks5RefusingLogins => greet_socks5(&client, manner),
                    _ => greet_http(&client, manner),
                };
                if let Some(target) = target.unwrap() {
                    assert!(target.ip().is_loopback());
                    tunnels.lock().unwrap().push(target);
                    let server = TcpStream::connect(target).unwrap();
                    relay(&client, &server);
                    relay(&server, &client);
                }
            }
        });
        proxy
    }

    pub fn tunnel_count(&self) -> usize {
        self.tunnels.lock().unwrap().len()
    }
}

/// Answers a `CONNECT`, and returns its target if it is granted.
fn greet_http(mut client: &TcpStream, manner: Manner) -> io::Result<Option<SocketAddr>> {
    let lines = BufReader::new(client).lines().map_while(Result::ok);
    let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let has =
        |login| request.contains(&format!("Proxy-Authorization: Basic {}", BASE64_STANDARD.encode(login)));
    let status = match manner {
        Manner::HttpWithLogin(login) if !has(login) => "407 Proxy Authentication Required",
        Manner::HttpRefusing(status) => status,
        _ => "200 OK",
    };
    client.write_all(format!("HTTP/1.1 {status}\r\n\r\n").as_bytes())?;
    Ok((status == "200 OK").then(|| request[0].split(' ').nth(1).unwrap().parse().unwrap()))
}

/// The same for RFC 1928 and an IPv4 target, with the login of RFC 1929.
fn greet_socks5(mut client: &TcpStream, manner: Manner) -> io::Result<Option<SocketAddr>> {
    let [_version] = read_bytes(client)?;
    skip_counted_bytes(client)?;
    if let Manner::Socks5RefusingLogins = manner {
        client.write_all(&[5, 2])?;
        let [_version] = read_bytes(client)?;
        skip_counted_bytes(client)?;
        skip_counted_bytes(client)?;
        return client.write_all(&[1, 1]).map(|()| None);
    }
    client.write_all(&[5, 0])?;
    assert_eq!(read_bytes(client)?, [5, 1, 0, 1]);
    let target = SocketAddr::from((read_bytes::<4>(client)?, u16::from_be_bytes(read_bytes(client)?)));
    client.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])?;
    Ok(Some(target))
}

fn read_bytes<const COUNT: usize>(mut client: &TcpStream) -> io::Result<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    client.read_exact(&mut bytes).map(|()| bytes)
}

fn skip_counted_bytes(mut client: &TcpStream) -> io::Result<()> {
    let [count] = read_bytes(client)?;
    client.read_exact(&mut vec![0; count.into()])
}

fn relay(from: &TcpStream, to: &TcpStream) {
    let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
    std::thread::spawn(move || {
        // Either end may hang up at any time.
        let _ = io::copy(&mut from, &mut to);
        let _ = to.shutdown(Shutdown::Write);
    });
}
