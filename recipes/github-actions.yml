# Copy to .github/workflows/bake.yml. It expects the package from "make deb" in tools/, built on the
# container's Debian release. On a runner with an NVIDIA card, use the image of Dockerfile.nvidia
# with "options: --gpus all", and add --require-gpu.
name: bake
on: push

jobs:
  bake:
    runs-on: ubuntu-latest
    container: debian:bookworm
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4] # strategy.job-index counts from 0, and --shard from 1
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git git-lfs
      - uses: actions/checkout@v4
        with:
          lfs: true
      - run: apt-get install -y --no-install-recommends ./tools/proctex_*.deb
      # The records are in maps/.proctex, so a job that the cache holds is skipped.
      - uses: actions/cache@v4
        with:
          path: maps
          key: maps-${{ matrix.shard }}-${{ github.sha }}
          restore-keys: maps-${{ matrix.shard }}-
      - run: >
          proctex bake ao --each 'model.path=assets/**/*.obj' -o maps --keep-folders --keep-going
          --shard ${{ matrix.shard }}/${{ strategy.job-total }} --report report.json --html report.html
      # The cache may also hold maps that have since moved to another shard, so the report picks.
      - run: |
          apt-get install -y --no-install-recommends jq
          mkdir baked
          jq -j '.jobs[].outputs[].path + "\u0000"' report.json |
            (cd maps && xargs -0r cp --parents -t ../baked --)
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: maps-${{ matrix.shard }}
          path: |
            baked
            report.json
            report.html

  page: # One page for all the shards, whether or not they have failed.
    needs: bake
    if: always()
    runs-on: ubuntu-latest
    container: debian:bookworm
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git git-lfs
      - uses: actions/checkout@v4
        with:
          lfs: true
      - run: apt-get install -y --no-install-recommends ./tools/proctex_*.deb
      - uses: actions/download-artifact@v4
        with:
          pattern: maps-*
          path: shards
      - run: proctex report shards/*/report.html --html bake.html
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: bake.html
