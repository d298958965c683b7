#!/bin/bash
# Installs from the tarball, a clone and the Debian package, each under a temporary folder, and bakes
# with the sources gone.
# shellcheck source=tests/pipeline/common.sh
. "$(dirname "$0")/common.sh"

check_installed() {
    local PROCTEX=$1/bin/proctex presets
    mkdir elsewhere
    cd elsewhere || return
    compgen -G "$1/share/man/man1/proctex.1*" >/dev/null
    compgen -G "$1/share/man/man5/proctex.5*" >/dev/null
    [ -s "$1/share/bash-completion/completions/proctex" ]
    write_corner wall.obj 1
    bake ao --each model.path=wall.obj --set size=32 -o out
    presets=("${@:2}")
    bake "${presets[@]}" --set size=32 --set steps=2 --set frames=2 -o out
    equal "$(baked)" "$(printf '%s\n' "${presets[@]}" | sort | tr '\n' ,)"
    cd ..
    rm -r elsewhere
}

test_from_the_tarball_with_only_the_required_libraries() {
    exits 0 make -C "$SOURCE" dist BUILD="$PWD"
    tar -xf proctex-*.tar.gz
    exits 0 make -C proctex-*/ install PREFIX="$PWD/my prefix" \
        WITHOUT='assimp libjpeg OpenEXR meshoptimizer'
    exits 0 make -C proctex-*/ dist
    cmp proctex-*.tar.gz proctex-*/build/proctex-*.tar.gz
    rm -r proctex-*
    exits 0 ldd 'my prefix/bin/proctex'
    for library in jpeg OpenEXR meshoptimizer; do never_said $library; done
    check_installed "$PWD/my prefix" life water fire rock
    PROCTEX='my prefix/bin/proctex' refused libopenexr-dev life --set 'outputs.0.path={frame}.exr'
    echo ply >wall.ply
    PROCTEX='my prefix/bin/proctex' refused libassimp-dev ao --set model.path=wall.ply
}

test_from_a_clone_and_from_its_debian_package() {
    git clone --quiet "file://$SOURCE" clone
    exits 0 make -C clone install PREFIX="$PWD/prefix"
    exits 0 make -C clone install PREFIX="$PWD/undone"
    exits 0 make -C clone uninstall PREFIX="$PWD/undone"
    equal "$(files_in undone)" ''
    exits 0 make -C clone deb
    mv clone/build/*.deb .
    rm -rf clone
    check_installed "$PWD/prefix" fire

    # dpkg checks the dependencies against a copy of this machine's list of packages.
    mkdir -p root/var/lib/dpkg/{info,updates}
    cp /var/lib/dpkg/status root/var/lib/dpkg
    cp /var/lib/dpkg/info/format root/var/lib/dpkg/info
    PATH=$PATH:/usr/sbin:/sbin exits 0 dpkg --root="$PWD/root" --log=dpkg.log --force-not-root \
        --path-include='*' --install ./*.deb
    check_installed "$PWD/root/usr" fire
}

run_tests
