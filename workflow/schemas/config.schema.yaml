$schema: https://json-schema.org/draft/2020-12/schema
description: The pipeline's configuration. config/README.md explains each key.
type: object
additionalProperties: false
required: [studies]
properties:
  config_version: { type: integer, enum: [1], default: 1 }
  require_data: { type: boolean, default: false }
  fred_release: { enum: [pinned, latest], default: pinned }
  solver: { enum: [exact, cvxpy], default: exact }
  only: { type: array, items: { type: string }, default: [] }

  datasets:
    type: object
    default: {}
    propertyNames: &name
      pattern: "^[A-Za-z][A-Za-z0-9_-]{0,59}\\Z"
      description: a name of up to 60 letters, digits, _ and -, starting with a letter
    additionalProperties:
      type: object
      additionalProperties: false
      properties: &dataset
        title: &text { type: string, minLength: 1, maxLength: 200 }
        label: *text
        bundled: { type: string }
        file: { type: string, minLength: 1 }
        fred:
          type: [object, array]
          minItems: 1
          minProperties: 1
          items: &series
            type: string
            pattern: "^[A-Za-z0-9_]+\\Z"
            description: a FRED series id, such as NYGDPPCAPKDHKG
          additionalProperties: *series
        vintage:
          type: string
          pattern: "^\\d{4}-\\d\\d-\\d\\d\\Z"
          description: a date such as 2025-05-01
        sources:
          type: array
          items:
            type: object
            additionalProperties: false
            oneOf: [{ required: [url], maxProperties: 1 }, { required: [dataverse], not: { required: [url] } }]
            description: either url, or dataverse with or without a file_id
            properties:
              url: { type: string, pattern: "^https?://", description: an http or https address }
              dataverse: { type: string }
              file_id: { type: integer, minimum: 1 }
        fingerprint:
          type: [string, "null"]
          pattern: "^[0-9a-f]{16}\\Z"
          description: 16 hexadecimal digits, in quotes
        rename: { type: object, additionalProperties: &unit { type: [string, integer] } }
        first: &period { type: [string, integer] }
        last: *period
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

  studies:
    type: object
    minProperties: 1
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [data, treated, last_pre]
      properties:
        title: *text
        data: { type: [string, object], additionalProperties: false, properties: *dataset }
        treated: *unit
        last_pre: *period
        placebo: *period
        donors: { type: array, minItems: 1, uniqueItems: true, items: *unit }
        exclude: { type: array, items: *unit }
        first: *period
        last: *period
        h: &count { type: integer, minimum: 1 }
        p: *count
        season_length: *count
        filter: { enum: [hamilton, hp] }
        horizon: *count
        log: { type: boolean, default: false }
        drop_incomplete: { type: boolean }
        weights:
          type: array
          minItems: 1
          uniqueItems: true
          items: { enum: [nonnegative, signed, unrestricted] }
          default: [nonnegative]
        convention: { enum: [text, authors], default: text }
        authors_donor_window: { enum: [horizon, full], default: horizon }
        method: { default: sbc } # any forecast in the table of methods
        predictors: &predictors { type: array, minItems: 1, uniqueItems: true, items: { type: string } }
        importance: { type: array, minItems: 1, items: { type: number, minimum: 0 } }
        training: *predictors
        validation: *period
        level: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.9 }
        scale: { enum: [auto, constant, level], default: auto }
        errors: { enum: [auto, own, pooled, donors] }
        template: { type: string, minLength: 1 }
        replicates:
          type: object
          additionalProperties: false
          properties:
            decomposition: &figure { type: [integer, string], minimum: 1, minLength: 1 }
            estimate: *figure
            weights: *figure
            placebo: *figure
        twin_of: { type: string }
        other_data: { type: array, items: { type: string }, default: [] }

  published_studies:
    type: [object, "null"]
    default: {}
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [data, treated, last_pre, horizon]
      properties:
        title: *text
        data: { type: [string, object], additionalProperties: false, properties: *dataset }
        treated: *unit
        donors: { type: array, minItems: 1, uniqueItems: true, items: *unit }
        exclude: { type: array, items: *unit }
        first: *period
        logged: { type: boolean }
        <<: &dated
          last_pre: *period
          horizon: *count
          predictors: *predictors
          importance: { type: array, minItems: 1, items: { type: number, minimum: 0 } }
          training: *predictors
          validation: *period
        placebo:
          type: object
          additionalProperties: false
          required: [last_pre, horizon, predictors]
          properties: *dated

  simulation:
    type: object
    additionalProperties: false
    default: {}
    properties:
      seed: { type: integer, minimum: 0, default: 250522388 }
      jobs: { type: integer, minimum: 1, maximum: 10000, default: 6 }
      t0:
        type: array
        minItems: 1
        uniqueItems: true
        items: { type: integer, minimum: 20, maximum: 2000 }
        default: [50, 100, 200]
      replications: { <<: &draws { type: integer, minimum: 2, maximum: 1000000000 }, default: 10000 }
      methods_replications: { <<: *draws, default: 2000 }
      coverage_replications: { <<: *draws, default: 1000 }
      theorem_replications: { <<: *draws, default: 10000 }
      theory_replications: { <<: *draws, default: 2000 }

  backtest:
    type: [object, "null"]
    additionalProperties: false
    default: null
    required: [data, units, first_origin, last_development_origin, last_origin]
    properties:
      data: { type: string }
      units: { type: array, minItems: 2, uniqueItems: true, items: *unit }
      first_origin: *period
      last_development_origin: *period
      last_origin: *period

  horse_race:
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
      origin_step: { type: integer, minimum: 1, default: 1 }

  donor_names:
    type: [object, "null"]
    additionalProperties: false
    default: null
    required: [file, original]
    properties:
      file: { type: string }
      original: { type: string }

  paper:
    type: object
    additionalProperties: false
    default: {}
    properties:
      template: { type: [string, "null"], default: null }
      engine: { enum: [auto, latexmk, tectonic, none], default: auto }
