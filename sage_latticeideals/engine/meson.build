threads = dependency('threads')
headers = include_directories('.')

# Sources that use vector instructions are compiled once for each instruction set. They select
# it in common/target.hpp, not by compiler flags: see the reason there.
vector_sources = files(
  'completion/kernel.cpp',
  'walk/kernel.cpp',
  'graver/kernel.cpp',
  'atomic/kernel.cpp',
  'orbits/kernel.cpp',
)
instruction_sets = ['PORTABLE']
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += ['AVX2', 'AVX512']
endif

kernels = []
foreach name : instruction_sets
  kernels += static_library(
    'kernels_' + name.to_lower(),
    vector_sources,
    include_directories: headers,
    cpp_args: ['-DLATTICE_TARGET_' + name, '-Wall', '-Wextra'],
    dependencies: threads,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
endforeach

python.extension_module(
  '_core',
  '_core.pyx',
  'fan/kernel.cpp',
  include_directories: headers,
  link_with: kernels,
  dependencies: threads,
  # Without fused operations, floating point steers the search alike on every processor.
  cpp_args: ['-Wall', '-ffp-contract=off'],
  override_options: ['cython_language=cpp'],
  install: true,
  subdir: 'sage_latticeideals/engine',
)
