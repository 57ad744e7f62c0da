$schema: https://json-schema.org/draft/2020-12/schema
# `make docs` writes the tables of config/README.md from each `description`, and a key with a `title`
# gets a table of its own. `hint` is what an error message asks for.
description: The pipeline's configuration.
type: object
additionalProperties: false
required: [studies]

$defs:
  name: &name
    pattern: "^[A-Za-z][A-Za-z0-9_-]{0,59}\\Z"
    hint: a name of up to 60 letters, digits, _ and -, starting with a letter
  text: &text { type: string, minLength: 1, maxLength: 200 }
  unit: &unit { type: [string, integer] }
  period: &period { type: [string, integer] }
  count: &count { type: integer, minimum: 1 }
  draws: &draws { type: integer, minimum: 2, maximum: 1000000000 }
  predictors: &predictors { type: array, minItems: 1, uniqueItems: true, items: { type: string } }

properties:
  config_version: { type: integer, enum: [1], default: 1, description: The format of this file. }
  require_data:
    type: boolean
    default: false
    description: Whether a dataset that cannot be had is an error.
  fred_release:
    enum: [pinned, latest]
    default: pinned
    description: With `latest`, a run uses today's release and reports how far it has moved.
  solver:
    enum: [exact, cvxpy]
    default: exact
    description: For the studies. The other one checks every weight vector.
  only:
    type: array
    items: { type: string }
    default: []
    description: The studies to run, published ones included. By default, all.

  datasets:
    title: Datasets
    description: >-
      Each has a name and these keys. [Data](../docs/data.md) explains where a file is looked for.
    type: object
    default: {}
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      properties: &dataset
        title: { <<: *text, description: Its name in the paper. }
        label: { <<: *text, description: "The outcome's name on axes, with the unit in parentheses." }
        terms:
          type: string
          minLength: 1
          description: Its licence or terms of use, for an archive's data availability statement.
        redistribute:
          type: boolean
          description: >-
            Whether its terms let you pass the file on. Without `true`, a
            [public archive](../docs/replication.md#archives) leaves it out.
        bundled:
          type: string
          description: The name of a [bundled panel](../data/bundled/README.md).
        file:
          type: string
          minLength: 1
          description: Your own file or folder, or the name to store a download under.
        fred:
          type: [object, array]
          minItems: 1
          minProperties: 1
          items: &series
            type: string
            pattern: "^[A-Za-z0-9_]+\\Z"
            hint: a FRED series id, such as NYGDPPCAPKDHKG
          additionalProperties: *series
          description: FRED's series ids, by unit or as a list.
        vintage:
          type: string
          pattern: "^\\d{4}-\\d\\d-\\d\\d\\Z"
          hint: a date such as 2025-05-01
          description: The date of the FRED release to use. By default, today's.
        sources:
          type: array
          items:
            type: object
            additionalProperties: false
            oneOf: [{ required: [url], maxProperties: 1 }, { required: [dataverse], not: { required: [url] } }]
            hint: either url, or dataverse with or without a file_id
            properties:
              url: { type: string, pattern: "^https?://", hint: an http or https address }
              dataverse: { type: string }
              file_id: { type: integer, minimum: 1 }
          description: >-
            Where to download `file`, in order. Each is a `url`, or a `dataverse` DOI with or without
            a `file_id`.
        fingerprint:
          type: [string, "null"]
          pattern: "^[0-9a-f]{16}\\Z"
          hint: 16 hexadecimal digits, in quotes
          description: "[Pins the values](../docs/data.md#fingerprints)."
        rename:
          type: object
          additionalProperties: *unit
          description: From the file's names of units to yours.
        first: { <<: *period, description: The first period kept. }
        last: { <<: *period, description: The last period kept. }
        # The options of read_panel, which reading/options.py describes.
        unit: { type: string }
        time: { type: string }
        outcome: { type: string }
        layout: { enum: [long, wide, across] }
        sheet: { type: string }
        encoding: { type: string }
        decimal: { enum: [".", ","] }
        date_order: { enum: [dmy, mdy] }
        absent: { enum: [zero] }
        frequency: { enum: [annual, quarterly, monthly] }
        where:
          type: object
          additionalProperties:
            type: [string, number, array]
            items: { type: [string, number] }
            minItems: 1
          description: >-
            By column, the value or the list of values whose rows are kept, to choose one of several
            series.

  studies:
    title: Studies
    description: >-
      Each has a name and these keys. Where no default is given, it is that of
      [`fit`](../docs/reference.md#fit).
    type: object
    minProperties: 1
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [data, treated, last_pre]
      properties:
        data: &data
          type: [string, object]
          additionalProperties: false
          properties: *dataset
          description: A file or folder, the name of an entry under `datasets`, or such an entry.
        treated: &treated { <<: *unit, description: The treated unit. }
        last_pre: &last_pre { <<: *period, description: Its last untreated period. }
        title:
          <<: *text
          description: The title of its paper and the heading of its section. By default, its name.
        placebo:
          <<: *period
          description: >-
            The last period before the placebo treatment, in the replication's figures. By default,
            one horizon before `last_pre`.
        donors: &donors
          type: array
          minItems: 1
          uniqueItems: true
          items: *unit
          description: The untreated units. By default, all the others.
        exclude: &exclude { type: array, items: *unit, description: Units to leave out of the donors. }
        first: &first { <<: *period, description: The first period used. }
        last: { <<: *period, description: The last period used. }
        h: { <<: *count, description: The Hamilton filter's horizon. }
        p: { <<: *count, description: Its number of lags. }
        season_length: { <<: *count, description: "The periods in a year, or for daily data in a week." }
        filter:
          enum: [hamilton, hp]
          description: For the methods that filter. `hp` is the one-sided Hodrick-Prescott filter.
        horizon: &horizon { <<: *count, description: The number of post-treatment periods. }
        log: { type: boolean, default: false, description: "Fit logarithms, and give effects in percent." }
        drop_incomplete: { type: boolean, description: Drop donors with a gap in the window used. }
        weights:
          type: array
          minItems: 1
          uniqueItems: true
          items: { enum: [nonnegative, signed, unrestricted] }
          default: [nonnegative]
          description: Placebo tests, intervals and robustness checks use the first.
        convention:
          enum: [text, authors]
          default: text
          description: >-
            The [convention](../docs/methods.md#conventions) of its paper, page and figures. The
            replication's tables have both.
        authors_donor_window:
          enum: [horizon, full]
          default: horizon
          description: The donors' filter window at the event, under `authors`.
        method: # any forecast in the table of methods
          default: sbc
          description: >-
            The [method](../docs/methods.md) of its paper, its page and its checks. The others are
            fitted for comparison.
        predictors: &matched
          <<: *predictors
          description: "[Columns of the dataset](../docs/predictors.md#in-the-config) for `sc` to match."
        importance: &importance
          type: array
          minItems: 1
          items: { type: number, minimum: 0 }
          description: How much each predictor counts, in their order. By default, they are chosen.
        training: &training
          <<: *predictors
          description: Earlier predictors, to choose the importances on.
        validation: &validation
          <<: *period
          description: The periods whose outcome judges the importances, such as `1981..1990`.
        level:
          type: number
          exclusiveMinimum: 0
          exclusiveMaximum: 1
          default: 0.9
          description: >-
            Of the intervals. If the history is too short, the highest that it supports, with a note.
        scale:
          enum: [auto, constant, level]
          default: auto
          description: "[Whether past errors grow with the series](../docs/intervals.md#whose-errors)."
        errors:
          enum: [auto, own, pooled, donors]
          description: "[Whose forecast errors](../docs/intervals.md#whose-errors) the intervals rest on."
        template:
          type: string
          minLength: 1
          description: A [template](../docs/templates.md#a-studys-paper) for its paper, in place of ours.
        replicates:
          type: object
          additionalProperties: false
          properties:
            decomposition: &figure { type: [integer, string], minimum: 1, minLength: 1 }
            estimate: *figure
            weights: *figure
            placebo: *figure
          description: >-
            The number of the original paper's `decomposition`, `estimate`, `weights` and `placebo`
            figure, such as `3` or `B.1`.
        twin_of: { type: string, description: The study that this one repeats on other data. }
        other_data:
          type: array
          items: { type: string }
          default: []
          description: More datasets to fit it on, for the table of twins.

  published_studies:
    title: Published studies
    description: >-
      Studies to [estimate again under several methods](../docs/published.md). Each adds rows to one
      table and a panel to one figure, and has no section or paper of its own. `null` skips them all.
    type: [object, "null"]
    default: {}
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [data, treated, last_pre, horizon]
      properties:
        title: { <<: *text, description: "Its heading in the table and the figure. By default, its name." }
        data: *data
        treated: *treated
        donors: *donors
        exclude: *exclude
        first: *first
        logged: { type: boolean, description: Whether the file's outcome is already a natural logarithm. }
        <<: &dated
          last_pre: *last_pre
          horizon: *horizon
          predictors: *matched
          importance: *importance
          training: *training
          validation: *validation
        placebo:
          type: object
          additionalProperties: false
          required: [last_pre, horizon, predictors]
          properties: *dated
          description: >-
            An earlier `last_pre` with its own `horizon` and `predictors`, and optionally
            `importance`, `training` and `validation`.

  simulation:
    title: Simulation
    description: The Monte Carlo.
    type: object
    additionalProperties: false
    default: {}
    properties:
      seed:
        type: integer
        minimum: 0
        default: 250522388
        description: Of the Monte Carlo, and of the unit-root tests' power.
      jobs:
        type: integer
        minimum: 1
        maximum: 10000
        default: 6
        description: How many jobs share the work. It changes no result.
      t0:
        type: array
        minItems: 1
        uniqueItems: true
        items: { type: integer, minimum: 20, maximum: 2000 }
        default: [50, 100, 200]
        description: The pre-treatment lengths. Claims about Table 1 need 50, 100 and 200.
      replications: { <<: *draws, default: 10000, description: For Table 1 and its variants. }
      methods_replications: { <<: *draws, default: 2000, description: For the other methods in its designs. }
      coverage_replications: { <<: *draws, default: 1000, description: For the intervals. }
      theorem_replications: { <<: *draws, default: 10000, description: For Theorem 1 in its designs. }
      theory_replications: { <<: *draws, default: 2000, description: For the experiments on the theory. }

  backtest:
    title: Backtest
    description: Placebo forecasts on one dataset. `null` skips them.
    type: [object, "null"]
    additionalProperties: false
    default: null
    required: [data, units, first_origin, last_development_origin, last_origin]
    properties:
      data: { type: string, description: A dataset with a positive outcome. }
      units:
        type: array
        minItems: 2
        uniqueItems: true
        items: *unit
        description: The units treated in turn.
      first_origin: { <<: *period, description: The first `last_pre`. }
      last_development_origin: { <<: *period, description: The last before the held-out part. }
      last_origin: { <<: *period, description: The last `last_pre`. }

  horse_race:
    title: Horse race
    description: The [race](../docs/race.md) of all methods on the bundled panels. `null` skips it.
    type: [object, "null"]
    additionalProperties: false
    default: {}
    properties:
      panels:
        type: array
        minItems: 1
        uniqueItems: true
        default: &panels [rich_gdp, poorer_gdp, rich_consumption, rich_employment, us_jobs]
        items: { enum: *panels }
        description: >-
          The two unseen panels of the race by horizon always run, and the adjusted jobs run with
          `us_jobs`.
      origin_step:
        type: integer
        minimum: 1
        default: 1
        description: Above 1, only every so many origins are used, for a quick trial.

  donor_names:
    title: Donors' names
    description: Identifies the series of a file whose headings are wrong. `null` skips that.
    type: [object, "null"]
    additionalProperties: false
    default: null
    required: [file, original]
    properties:
      file: { type: string, description: The dataset whose series are to be identified. }
      original: { type: string, description: The dataset with their true names. }

  paper:
    title: Paper
    description: The documents.
    type: object
    additionalProperties: false
    default: {}
    properties:
      template:
        type: [string, "null"]
        default: null
        description: >-
          A [template](../docs/templates.md#the-replications-paper) in place of the replication's
          paper.
      engine:
        enum: [auto, latexmk, tectonic, none]
        default: auto
        description: The [TeX](../docs/install.md#tex) that makes every PDF, the studies' too.
