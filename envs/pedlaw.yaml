# For `snakemake --sdm conda`. The library itself comes from the checkout or the installed wheel.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python >=3.11,<3.14
  - h5py >=3.11
  - jinja2 >=3.1
  - matplotlib-base >=3.9
  - numba >=0.62
  - numpy >=2.0
  - openpyxl >=3.1
  - pandas >=2.2
  - pillow >=10.4
  - platformdirs >=4.2
  - pooch >=1.8
  - pyarrow >=17
  - pydantic >=2.9
  - python-dateutil >=2.9
  - pyyaml >=6
  - requests >=2.32
  - scipy >=1.14
  - shapely >=2.0
  - statsmodels >=0.14.4
  - tqdm >=4.66
  - pip
  - pip:
      - pedpy>=1.5
