# Usage: bash workloads.sh ROOT WORKLOAD, in an empty folder.
# Runs a program of ROOT on the loader and libraries of ROOT. What it prints depends on nothing else.
set -euo pipefail
root=$1
export LC_ALL=C HOME=$PWD

run() {
    local libraries=$root/usr/lib/x86_64-linux-gnu
    "$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" "$root/usr/bin/$1" "${@:2}"
}

text() {
    seq 1 60000 | awk '{ printf "%d %x w%d\n", $1 * 7919 % 10007, $1 * $1 % 65521, $1 % 97 }'
}

workload_hello() {
    run hello --greeting='Hello, marks'
    run hello --traditional
}

workload_coreutils() {
    text > text
    run sort -k3,3V -k1,1nr text | run uniq -c -f2 | run tr a-w A-W | run fmt -w 50
    for tool in b2sum sha512sum cksum base32 tac wc nl od; do run $tool text | run md5sum; done
    run factor 18446744073709551615 600851475143 170141183460469231731687303715884105727
    run date -ud '2001-02-03 +1000 days' '+%c %G-%V'
    run ls -1vF "$root/usr/bin"
}

workload_bash() {
    run bash -c 'declare -A seen
        for ((i = 1; i < 30000; i++)); do word=$((i ** 3 % 977))x; seen[${word//[1-4]/y}]+=.; done
        for word in "${!seen[@]}"; do [[ ! $word =~ ^y+[5-9] ]] || printf "%8s %d\n" $word ${#seen[$word]}; done
        trap "echo trapped" USR1; kill -USR1 $$; (exit 3) || echo $?'
}

workload_busybox() {
    local busybox=$root/usr/bin/busybox
    text | "$busybox" awk '{ sum[$3] += $1 / 7 } END { for (w in sum) print w, sum[w] }' | "$busybox" sort
    text | "$busybox" bzip2 | "$busybox" bunzip2 | "$busybox" sed -E 's/([0-9])\1/<&>/g' | "$busybox" sha3sum
    echo 'scale = 200; 4 * a(1)' | "$busybox" bc -l
}

workload_sqlite() {
    run sqlite3 data.db "
        CREATE TABLE t AS WITH RECURSIVE n(i) AS (VALUES(1) UNION ALL SELECT i + 1 FROM n WHERE i < 100000)
            SELECT i, i * i % 1009 AS k, printf('%x', i * 31) AS s FROM n;
        CREATE INDEX by_k ON t(k, s);
        SELECT k, avg(i), max(s), rank() OVER (ORDER BY sum(i)) FROM t WHERE s LIKE '%a%' GROUP BY k;
        PRAGMA integrity_check;"
}

workload_python() {
    PYTHONHOME=$root/usr PYTHONHASHSEED=0 run python -B -S -c '
import ast, decimal, difflib, hashlib, json, lzma, pickle, re, zlib
source = open(difflib.__file__).read()
tree = ast.dump(pickle.loads(pickle.dumps(ast.parse(source))))
print(hashlib.sha3_256(lzma.compress(tree.encode())).hexdigest(), zlib.crc32(zlib.compress(source.encode())))
words = re.findall(r"\b(\w)(\w*)\1\b", source)
print(json.dumps(sorted(set(words))), difflib.SequenceMatcher(None, source[:9000], source[5000:14000]).ratio())
decimal.getcontext().prec = 300
print(decimal.Decimal(2).ln(), pow(3, 2 ** 4000, 10 ** 300 + 7))'
}

# The masks turn processor features off, so that other paths of the assembly run.
workload_openssl() {
    local key=000102030405060708090a0b0c0d0e0f
    text > text
    export OPENSSL_CONF=/dev/null
    for mask in '~0:~0' '~0:0' '~0x1200000200000000:0' '0:0'; do
        export OPENSSL_ia32cap=$mask
        for digest in md5 sha1 sha256 sha512 sha3-256 blake2b512; do run openssl dgst -$digest text; done
        for cipher in aes-256-cbc aes-256-ctr camellia-256-cbc chacha20; do
            run openssl enc -$cipher -K $key$key -iv $key -in text | run openssl dgst -sha256
        done
        run openssl mac -macopt hexkey:$key$key -in text POLY1305
        run openssl mac -cipher aes-128-gcm -macopt hexkey:$key -macopt hexiv:$key -in text GMAC
        for kind in RSA 'EC -pkeyopt group:P-256' ED25519; do
            run openssl genpkey -quiet -algorithm $kind -out key
            run openssl pkeyutl -sign -rawin -inkey key -in text -out signature
            run openssl pkeyutl -verify -rawin -inkey key -in text -sigfile signature
        done
    done
}

workload_ninja() {
    {
        printf 'rule join\n  command = cat $in > $out\nbuild 1: join build.ninja\n'
        for i in {2..60}; do echo "build $i: join $((i / 2)) | $((i - 1))"; done
    } > build.ninja
    run ninja -j1
    run ninja -t commands 60
    run ninja missing 2>&1 || echo $?
}

workload_ripgrep() {
    text > text
    run rg -c '(?i)\b[1-4]+7 \w*A\w+ W(1|22|9\d)$' text
    run rg -o -r '$2-$1' '^(\d{3})1 ([a-f]+) ' text
    run rg '(' text 2>&1 || echo $?
}

# A collector that hardly rests scans stacks, and preempts, all over the marked code.
workload_gojq() {
    GOGC=5 "$root/usr/bin/gojq" -nc '[range(20000) | {k: (. * . % 101), s: tostring}] | group_by(.k)
        | map({k: .[0].k, n: (map(.s | select(test("7.?1"))) | join("") | @base64 | length)}), try error("x") catch .'
}

workload_restic() {
    export RESTIC_PASSWORD=password RESTIC_REPOSITORY=repository GOGC=20
    mkdir data
    text | split -l 1000 - data/
    run restic init -q > /dev/null
    run restic backup -q data
    run restic check -q --read-data
    run restic restore -q latest --target restored > /dev/null
    cat restored/data/* | cksum
}

"workload_$2"
