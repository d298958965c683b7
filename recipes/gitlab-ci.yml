# Copy into .gitlab-ci.yml. It expects the package from "make deb" in tools/, built on the image's
# Debian release. On a runner with an NVIDIA card (gpus = "all" in its config.toml), use the image of
# Dockerfile.nvidia, and add --require-gpu.
bake:
  image: debian:bookworm
  parallel: 4 # CI_NODE_INDEX counts from 1, as --shard does
  cache: # The records are in maps/.proctex, so a job that the cache holds is skipped.
    key: maps-$CI_NODE_INDEX
    paths: [maps]
  before_script:
    - apt-get update && apt-get install -y --no-install-recommends ./tools/proctex_*.deb jq
  script:
    - >
      proctex bake ao --each 'model.path=assets/**/*.obj' -o maps --keep-folders --keep-going
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --report "report-$CI_NODE_INDEX.json"
      --html "report-$CI_NODE_INDEX.html"
    # The cache may also hold maps that have since moved to another shard, so the report picks.
    - |
      mkdir baked
      jq -j '.jobs[].outputs[].path + "\u0000"' "report-$CI_NODE_INDEX.json" |
        (cd maps && xargs -0r cp --parents -t ../baked --)
  artifacts:
    when: always
    paths: [baked, report-*.json, report-*.html]

page: # One page for all the shards, whether or not they have failed.
  image: debian:bookworm
  needs: [bake]
  when: always
  script:
    - apt-get update && apt-get install -y --no-install-recommends ./tools/proctex_*.deb
    - proctex report report-*.html --html bake.html
  artifacts:
    expose_as: bake
    paths: [bake.html]
