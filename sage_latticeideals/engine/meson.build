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
# Without fused operations, floating point steers a search alike on every processor.
flags = ['-Wall', '-ffp-contract=off']
if get_option('generic_vectors')
  flags += '-funsigned-char'  # as under Linux on ARM
elif host_machine.cpu_family() == 'x86_64'
  flags += '-DLATTICE_X86'
  instruction_sets += ['AVX2', 'AVX512']
endif

kernels = []
foreach name : instruction_sets
  kernels += static_library(
    'kernels_' + name.to_lower(),
    vector_sources,
    include_directories: headers,
    cpp_args: flags + ['-DLATTICE_TARGET_' + name, '-Wextra'],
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
  cpp_args: flags,
  override_options: ['cython_language=cpp'],
  install: true,
  subdir: 'sage_latticeideals/engine',
)
