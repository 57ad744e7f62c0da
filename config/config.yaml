# Every key is explained in config/README.md.
config_version: 1

require_data: false # true: a dataset that cannot be had is an error, not a skipped study
fred_release: pinned # latest: today's release, with a report of how far it has moved
solver: exact # or cvxpy
only: [] # the studies to run; empty for all

studies:
  germany:
    title: German reunification
    data: oecd
    treated: West Germany
    last_pre: 1990
    placebo: 1975
    convention: authors
    scale: level
    authors_donor_window: full
    replicates: {decomposition: 2, estimate: 3, weights: 4, placebo: 5}
  hong_kong:
    title: Return of Hong Kong
    data: world_bank
    treated: Hong Kong
    last_pre: 1997
    placebo: 1987
    convention: authors
    scale: level
    weights: [nonnegative, signed]
    donors: &developed [Australia, Austria, Canada, Denmark, France, Germany, Italy, Korea,
                        Netherlands, New Zealand, United States]
    replicates: {decomposition: 6, estimate: 7, weights: 8, placebo: 9}
  hong_kong_asia:
    title: Return of Hong Kong, Asian donors
    data: world_bank
    treated: Hong Kong
    last_pre: 1997
    placebo: 1987
    convention: authors
    scale: level
    weights: [nonnegative, signed]
    donors: [China, Indonesia, Japan, Korea, Malaysia, Philippines, Singapore, Thailand,
             United States]
    replicates: {decomposition: B.1, estimate: B.2, placebo: B.3}
  germany_pwt:
    title: German reunification, Penn World Table
    twin_of: germany
    data: pwt56_real
    other_data: [pwt56_current]
    treated: West Germany
    last_pre: 1990
    placebo: 1975
    convention: authors
    scale: level
    exclude: [Greece, Portugal] # their series end before 1992
  hong_kong_pwt:
    title: Return of Hong Kong, Penn World Table
    twin_of: hong_kong
    data: pwt91
    first: 1961
    last: 2003
    treated: Hong Kong
    last_pre: 1997
    placebo: 1987
    convention: authors
    scale: level
    weights: [nonnegative, signed]
    donors: *developed
  hong_kong_asia_pwt:
    title: Return of Hong Kong, Asian donors, Penn World Table
    twin_of: hong_kong_asia
    data: pwt91
    first: 1961
    last: 2003
    treated: Hong Kong
    last_pre: 1997
    placebo: 1987
    convention: authors
    scale: level
    weights: [nonnegative, signed]
    donors: [China, Indonesia, Japan, Korea, Malaysia, Philippines, Singapore, Taiwan, Thailand,
             United States]

published_studies: # null to skip them
  germany_reunification:
    title: German reunification
    data: oecd
    treated: West Germany
    last_pre: 1990
    horizon: 13
    predictors: [gdp@1981..1990, trade@1981..1990, infrate@1981..1990, industry@1981..1990,
                 schooling@1980+1985, invest80@1980]
    training: [gdp@1971..1980, trade@1971..1980, infrate@1971..1980, industry@1971..1980,
               schooling@1970+1975, invest70@1980]
    validation: 1981..1990
    placebo: # the file keeps the investment rates of 1960-65 and 1970-75 in the row of 1980
      last_pre: 1975
      horizon: 15
      predictors: [gdp@1965..1975, trade@1965..1975, infrate@1965..1975, industry@1971..1975,
                   schooling@1970+1975, invest70@1980 as 1975]
      training: [gdp@1960..1964, trade@1960..1964, infrate@1960..1964, industry@1971,
                 schooling@1960+1965, invest60@1980 as 1965]
      validation: 1965..1975
  basque_terrorism:
    title: Basque terrorism
    data: abadie_gardeazabal_2003
    treated: Basque Country (Pais Vasco)
    last_pre: 1969
    horizon: 28
    exclude: [Spain (Espana)] # the whole country, the Basque Country included
  california_prop99:
    title: Proposition 99
    data: abadie_2010
    treated: California
    last_pre: 1988
    horizon: 12
  sweden_carbon_tax:
    title: Swedish carbon tax
    data: andersson_2019
    treated: Sweden
    last_pre: 1989
    horizon: 16
  kansas_tax_cut:
    title: Kansas tax cut
    data: ben_michael_2021
    treated: Kansas
    last_pre: 2012Q1
    horizon: 16
    logged: true

simulation:
  seed: 250522388 # the paper's arXiv number
  jobs: 6 # any number gives the same tables
  t0: [50, 100, 200]
  replications: 10000
  methods_replications: 2000
  coverage_replications: 1000
  theorem_replications: 10000
  theory_replications: 2000

backtest:
  data: pwt91
  units: [Australia, Austria, Belgium, Canada, Denmark, Finland, France, Germany, Greece, Iceland,
          Ireland, Italy, Japan, Korea, Luxembourg, Netherlands, New Zealand, Norway, Portugal,
          Spain, Sweden, Switzerland, United Kingdom, United States]
  first_origin: 1985
  last_development_origin: 1999
  last_origin: 2013

horse_race: # null to skip it
  panels: [rich_gdp, poorer_gdp, rich_consumption, rich_employment, us_jobs]
  origin_step: 1

donor_names:
  file: authors_germany
  original: oecd

paper:
  template: null # a Jinja2 LaTeX template of your own
  engine: auto # latexmk, tectonic or none

datasets:
  oecd:
    title: OECD panel of Abadie, Diamond and Hainmueller (2015)
    label: GDP per capita (current PPP US$)
    terms: >-
      Not established. Other replication code reports its Dataverse deposit as CC0, which we have
      not confirmed.
    file: repgermany.dta
    unit: country
    time: year
    outcome: gdp
    fingerprint: "d928149590648fc3"
    sources:
      - { dataverse: "doi:10.7910/DVN/24714", file_id: 2457914 }
      - url: https://raw.githubusercontent.com/jgreathouse9/mlsynth/62afd572182a6c6a28f083845f2c98722acfabe6/basedata/repgermany.dta
  world_bank:
    title: World Bank GDP per capita, release of 2025-01-28
    label: GDP per capita (constant 2015 US$)
    terms: CC BY 4.0. Copyright The World Bank, World Development Indicators.
    redistribute: true
    file: API_NY.GDP.PCAP.KD_DS2_en_csv_v2_76156.csv
    first: 1961
    last: 2003
    rename:
      Hong Kong SAR, China: Hong Kong
      Korea, Rep.: Korea
    fred:
      Hong Kong: NYGDPPCAPKDHKG
      Australia: NYGDPPCAPKDAUS
      Austria: NYGDPPCAPKDAUT
      Canada: NYGDPPCAPKDCAN
      China: NYGDPPCAPKDCHN
      Denmark: NYGDPPCAPKDDNK
      France: NYGDPPCAPKDFRA
      Germany: NYGDPPCAPKDDEU
      Indonesia: NYGDPPCAPKDIDN
      Italy: NYGDPPCAPKDITA
      Japan: NYGDPPCAPKDJPN
      Korea: NYGDPPCAPKDKOR
      Malaysia: NYGDPPCAPKDMYS
      Netherlands: NYGDPPCAPKDNLD
      New Zealand: NYGDPPCAPKDNZL
      Philippines: NYGDPPCAPKDPHL
      Singapore: NYGDPPCAPKDSGP
      Thailand: NYGDPPCAPKDTHA
      United States: NYGDPPCAPKDUSA
    vintage: "2025-05-01"
    fingerprint: "c74093fbcdff7f4f"
    sources:
      - url: https://raw.githubusercontent.com/Jakob-7/Econometric-Analysis-of-the-Solow-Model/13208f117d246728d17041a44a908e55b1de07ff/data/API_NY.GDP.PCAP.KD_DS2_en_csv_v2_76156.csv
  authors_germany:
    title: German panel published with the authors' code
    terms: Not established. The authors publish it with their code, and its values are those of `oecd`.
    file: authors_Germany.csv
    fingerprint: "e4f81dff1137cf02"
    sources:
      - url: https://raw.githubusercontent.com/jinxi-atlas/Synthetic-business-cycle-code/c80c66db00f7177d7ea2e7e390efafb14995e678/SBC_Germany/Germany.csv
  abadie_gardeazabal_2003:
    title: Spanish regions of Abadie and Gardeazabal (2003)
    label: GDP per capita (thousands of 1986 US$)
    terms: Not established.
    file: basque_jasa.csv
    unit: regionname
    time: year
    outcome: gdpcap
    fingerprint: "d52fb986467fcb0d"
    sources:
      - url: https://raw.githubusercontent.com/jgreathouse9/mlsynth/62afd572182a6c6a28f083845f2c98722acfabe6/basedata/basque_jasa.csv
  abadie_2010:
    title: US states of Abadie, Diamond and Hainmueller (2010)
    label: Cigarette sales per capita (packs)
    terms: Not established.
    file: california_prop99.csv
    unit: State
    time: Year
    outcome: PacksPerCapita
    fingerprint: "1d03b3bdd617c677"
    sources:
      - url: https://raw.githubusercontent.com/synth-inference/synthdid/70c1ce3eac58e28c30b67435ca377bb48baa9b8a/data/california_prop99.csv
  andersson_2019:
    title: OECD panel of Andersson (2019)
    label: CO2 from transport per capita (metric tons)
    terms: Not established.
    file: carbontax_data.dta
    unit: country
    time: year
    outcome: CO2_transport_capita
    fingerprint: "02a464aa4028fabe"
    sources:
      - url: https://raw.githubusercontent.com/jgreathouse9/mlsynth/62afd572182a6c6a28f083845f2c98722acfabe6/basedata/carbontax_data.dta
  ben_michael_2021:
    title: US states of Ben-Michael, Feller and Rothstein (2021)
    label: Log of state product per capita (US$)
    terms: Not established.
    file: kansas_ascm.csv
    unit: state
    time: year_qtr
    outcome: lngdpcapita
    fingerprint: "09a135ef87f1713c"
    sources:
      - url: https://raw.githubusercontent.com/jgreathouse9/mlsynth/62afd572182a6c6a28f083845f2c98722acfabe6/basedata/kansas_ascm.csv
  pwt56_real:
    title: Penn World Table 5.6, constant prices
    label: GDP per capita (1985 international $)
    terms: No restriction on redistribution (data/bundled/README.md). Copyright University of Pennsylvania.
    bundled: pwt56_real
  pwt56_current:
    title: Penn World Table 5.6, current prices
    label: GDP per capita (current international $)
    terms: No restriction on redistribution (data/bundled/README.md). Copyright University of Pennsylvania.
    bundled: pwt56_current
  pwt91:
    title: Penn World Table 9.1
    label: GDP per capita (constant 2011 US$)
    terms: CC BY 4.0. Copyright University of Groningen and University of California, Davis.
    bundled: pwt91
