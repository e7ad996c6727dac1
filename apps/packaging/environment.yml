# What ./dev installs where the system lacks the libraries. It reads the lines under `dependencies`.
channels:
  - conda-forge
  - nodefaults
dependencies:
  # To build. With this sysroot, programs run on glibc 2.28, as on RHEL 8.
  - gxx>=13
  - binutils>=2.40
  - sysroot_linux-64>=2.28,<2.29
  - cmake>=3.22
  - ninja>=1.10
  - pkg-config>=0.29
  - tbb-devel>=2021.8
  - gmp>=6.2
  - spdlog>=1.12
  - fmt>=9.1
  - cli11>=2.1
  - simdjson>=3.0
  - isa-l>=2.30
  - libdeflate>=1.14
  - liblzma-devel>=5.6
  - bzip2>=1.0.8
  - zstd>=1.5
  # For the module, and for the portable packages.
  - python>=3.11
  - pip>=23
  - pybind11>=2.10
  - auditwheel>=6
  - patchelf>=0.17
  # To test.
  - gtest>=1.12
  - benchmark>=1.7
  - pytest>=7
  - pandas>=1.5
  - matplotlib-base>=3.6
  - biopython>=1.80
  - gmpy2>=2.1
  - mypy>=1.0
  - git>=2.30
  - xz>=5.6
  - lz4-c>=1.9
