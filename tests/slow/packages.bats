#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/../cli/common.bash"
# shellcheck source=tests/cli/install.bash
source "$BATS_TEST_DIRNAME/../cli/install.bash"

setup_file() { simulate --length 60k; }

@test "the tarball brings its libraries, and runs wherever it is unpacked" {
    cpack --config "$build/CPackConfig.cmake" -G TGZ -B . >/dev/null
    mkdir moved
    tar -xf orthoweave-*.tar.gz -C moved --strip-components 1
    runs_the_main_job moved/bin/orthoweave
    ldd moved/bin/{fresco,trainmatrix} | awk '/=>/ && $3 !~ /moved/ { print $1 }' | sort -u | diff - <(printf 'libc.so.6\nlibm.so.6\n')
    alone moved/bin/orthoweave make TARGET="$target" QUERY="$query" OUT=made >/dev/null
    [[ -s made/report.html ]]
}

@test "the Debian package puts only the launcher on the PATH" {
    cpack --config "$build/CPackConfig.cmake" -G DEB -B . >/dev/null
    dpkg-deb --extract orthoweave_*.deb root
    [[ $(ls root/usr/bin) == orthoweave && $(dpkg-deb --field orthoweave_*.deb Depends) == *libhts3* ]]
    runs_the_main_job root/usr/bin/orthoweave
}
