// Why each of NumPy's names that numfuse lacks is absent: for each module, a reason and the names that it covers.

const PYTHON = 'No meaning in JavaScript';
const NOT = 'Not offered';

export const ABSENT = {
  np: {
    [`${PYTHON}, as they serve Python, its C interface or NumPy's own package`]:
      'ScalarType core ctypeslib f2py get_include sctypeDict test typing',
    [`${NOT}, as a scalar is a plain value or a 0-d array`]: 'False_ True_ record',
    [`${NOT} as names; \`np.dtype\` takes them as text`]:
      'byte cdouble csingle intc long longlong short ubyte uint uintc ulong ulonglong ushort void',
    [`${NOT}, as no float is wider than float64`]: 'clongdouble complex256 float128 longdouble',
    [`${NOT}, as arithmetic never warns`]: 'errstate geterr geterrcall seterr seterrcall',
    [`${NOT}; see \`NDArray\`, \`NumfuseError\`, \`a.flat\` and \`vstack\``]: 'ndarray exceptions flatiter row_stack',
    [`${NOT}; an index is text or an \`np.slice\``]: 'index_exp s_',
    [`${NOT}; \`recfunctions\` and \`sliding_window_view\` are at the top level`]: 'lib',
    [NOT]: `asmatrix bmat broadcast dtypes from_dlpack fromregex getbufsize info little_endian matrix nditer nested_iters require
      setbufsize show_config show_runtime typecodes typename ufunc`,
  },
  'np.NDArray': {
    [`${PYTHON}, as they serve Python's ctypes and pickle`]: 'ctypes dump dumps',
    [`${NOT}; see \`toTypedArray\` and \`tobytes\``]: 'data',
    [`${NOT}, as the CPU is the only device`]: 'device to_device',
  },
  'np.char': { [NOT]: 'array asarray chararray mod' },
  'np.linalg': { [`${NOT} as a class; it is the \`name\` of a \`NumfuseError\``]: 'LinAlgError' },
  'np.ma': {
    [`${NOT}, as there are no hard masks`]: 'harden_mask soften_mask',
    [`${NOT}; every refusal is a \`NumfuseError\``]: 'MAError MaskError',
    [NOT]: `MaskType apply_along_axis apply_over_axes bool_ common_fill_value core extras flatten_structured_array fromflex
      hsplit ids isarray masked_object masked_print_option masked_singleton mr_ mvoid ndenumerate round_ row_stack
      set_fill_value vander`,
  },
  'np.polynomial': { [NOT]: 'set_default_printstyle' },
  'np.random': {
    [`${NOT}; a \`Generator\` runs on \`PCG64\`, and \`RandomState\` on MT19937`]:
      'BitGenerator MT19937 PCG64DXSM Philox SFC64',
    [`${NOT}; use \`randint\``]: 'random_integers',
  },
  'np.recfunctions': {
    [NOT]: `find_duplicates flatten_descr get_fieldstructure get_names_flat rec_append_fields rec_drop_fields rec_join
      recursive_fill_fields`,
  },
  'np.strings': { [NOT]: 'mod' },
  'np.testing': {
    [`${PYTHON}, as they serve Python's interpreter, warnings and test runners, or NumPy's build`]: `BLAS_SUPPORTS_FPE
      HAS_LAPACK64 HAS_REFCOUNT IS_64BIT IS_EDITABLE IS_INSTALLED IS_MUSL IS_PYPY IS_PYSTON IS_WASM IgnoreException
      KnownFailureException NOGIL_BUILD NUMPY_ROOT SkipTest TestCase assert_no_gc_cycles assert_no_warnings assert_warns
      break_cycles check_support_sve clear_and_catch_warnings overrides rundocs runstring suppress_warnings`,
    [NOT]: `assert_ assert_approx_equal assert_array_almost_equal_nulp assert_array_compare assert_array_max_ulp
      assert_raises assert_raises_regex assert_string_equal build_err_msg decorate_methods jiffies measure memusage
      print_assert_equal run_threaded tempdir temppath verbose`,
  },
};
