# A conda package with the command, the library and the Python module:
#   rattler-build build --recipe apps/packaging/recipe.yaml --output-dir build-recipe --channel conda-forge
package:
  name: wordrec
  version: 0.2.0

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    - cmake -S . -B made -G Ninja $CMAKE_ARGS -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_LIBDIR=lib
    - cmake --build made -j "$CPU_COUNT"
    - cmake --install made --prefix "$PREFIX"
    - $PYTHON -m pip install --no-index --no-deps --no-build-isolation --config-settings build-dir=made .

requirements:
  build:
    - gxx_${{ target_platform }} >=13
    - sysroot_${{ target_platform }} 2.28.*
    - cmake >=3.22
    - ninja
    - pkg-config
  host:
    - tbb-devel >=2021.8
    - gmp >=6.2
    - spdlog >=1.12
    - fmt >=9.1
    - cli11 >=2.1
    - simdjson >=3.0
    - isa-l >=2.30
    - libdeflate >=1.14
    - liblzma-devel >=5.6
    - bzip2 >=1.0.8
    - zstd >=1.5
    - python >=3.11
    - pip
    - pybind11 >=2.10
  run:
    - python
    - isa-l >=2.30

tests:
  - python:
      imports:
        - wordrec
  - script:
      - wordrec run "$PREFIX/share/wordrec/data/lambda.fa.gz" | cut -f 9 | xargs | grep -x "queries 7918 97061 109977"
      - python -c "import wordrec; assert wordrec.play('GATTACA', 'count').queries == 27"

about:
  summary: Reconstructs hidden words from queries about their subwords and factors
