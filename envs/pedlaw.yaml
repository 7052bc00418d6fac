# For `snakemake --sdm conda`. The library itself comes from the checkout or the installed wheel.
# A test holds these versions within the bounds of pyproject.toml.
channels:
  - conda-forge  # no `nodefaults`: conda 26.7 looks for a channel of that name, and fails
dependencies:
  - python ==3.11.17
  - cloudpickle ==3.1.2
  - h5py ==3.16.0
  - jinja2 ==3.1.6
  - matplotlib-base ==3.11.2
  - numba ==0.68.0
  - numpy ==2.4.6
  - openpyxl ==3.1.5
  - pandas ==3.0.6
  - pillow ==12.3.0
  - platformdirs ==4.13.0
  - pooch ==1.9.0
  - pyarrow ==25.0.0
  - pydantic ==2.14.1
  - python-dateutil ==2.9.0.post0
  - pyyaml ==6.0.3
  - requests ==2.34.2
  - scipy ==1.17.1
  - seaborn ==0.13.2
  - shapely ==2.1.2
  - statsmodels ==0.15.0
  - tqdm ==4.70.1
  - urllib3 ==2.8.0
  - pip ==26.2.1
  - pip:
      - jupedsim==1.4.2
      - pedpy==1.5.1
      - unrar2-cffi==0.5.0
