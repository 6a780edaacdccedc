openapi: 3.0.3
info:
  title: Tailbound
  version: "1"
  description: |
    Tailbound learns which **arm** (a vendor, a route, a model) has the lowest mean **loss** while its tail **risk**
    stays within a **budget**.

    To try it, run these in order. Their examples fit together.

    1. **Create an experiment.**
    2. **Make a decision**, and copy the `id` from the reply.
    3. **Report a loss**, with that `id` as the `decisionId`.
    4. **Read the status.**

    A reply to a write means that it is committed. Requests are read strictly: an unknown, repeated or mistyped field
    gives 400. A refused request changes nothing. Replies may gain fields, so ignore those that you do not know.

    If the service has keys, press **Authorize** first.
servers:
  - url: .
security:
  - bearer: []
  - apiKey: []
tags:
  - {name: Experiments, description: The arms and the budget}
  - {name: Decisions, description: 'Ask for an arm, and report what it cost'}
  - {name: Status, description: What has been learned}
  - {name: History, description: Past losses in and past decisions out}
  - {name: Simulations, description: Try a budget before going live}
  - {name: OpenFeature, description: 'OFREP 0.3, with its own error shapes'}
  - {name: Access, description: Keys and roles}

paths:
  /v1/experiments:
    post:
      tags: [Experiments]
      operationId: createExperiment
      summary: Create an experiment
      description: Safe to repeat. A definition is a repeat if it equals the one at creation or the current one.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/NewExperiment'}
            example: {key: llm-provider, arms: [acme/fast, acme/large, Zürich], alpha: 0.95, tau: 380}
      responses:
        '201': {$ref: '#/components/responses/Experiment'}
        '200':
          description: The experiment already exists with this definition.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Experiment'}
        '400': {$ref: '#/components/responses/Invalid'}
        '409': {$ref: '#/components/responses/Conflict'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}
    get:
      tags: [Experiments]
      operationId: listExperiments
      summary: List experiments
      description: In order of key. A page may be shorter than `limit`; the list ends when `nextCursor` is null.
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - {name: cursor, in: query, description: The `nextCursor` of the page before., schema: {type: string}}
        - {name: search, in: query, description: 'Only keys that hold this text, in any case.', schema: {type: string}}
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/ExperimentPage'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [Experiments]
      operationId: getExperiment
      summary: Read an experiment
      responses:
        '200': {$ref: '#/components/responses/Experiment'}
        '304': {description: Unchanged since the `ETag` in `If-None-Match`.}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}
    patch:
      tags: [Experiments]
      operationId: patchExperiment
      summary: Change the budget, the arms, the pin or a setting
      description: A merge patch. From the moment that it is acknowledged, it holds on every replica.
      parameters:
        - {name: If-Match, in: header, description: Change it only if it still has this `ETag`., schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json: &patch
            schema: {$ref: '#/components/schemas/ExperimentPatch'}
            example: {tau: 400}
          application/merge-patch+json: *patch
      responses:
        '200': {$ref: '#/components/responses/Experiment'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [Experiments]
      operationId: deleteExperiment
      summary: Delete an experiment, with its decisions and all that it has learned
      parameters:
        - {name: If-Match, in: header, description: Delete it only if it still has this `ETag`., schema: {type: string}}
      responses:
        '204': {description: Deleted. The key is free again.}
        '404': {$ref: '#/components/responses/NotFound'}
        '412': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/decisions:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Decisions]
      operationId: decide
      summary: Make a decision
      description: The decision sees every loss that was acknowledged before it, on any replica.
      parameters:
        - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        required: false
        content:
          application/json:
            schema: {$ref: '#/components/schemas/DecisionRequest'}
            example: {}
      responses:
        '201':
          description: The arm to use.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Decision'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}
    get:
      tags: [History]
      operationId: listDecisions
      summary: Read the log
      description: >-
        By round, skipping nothing. With `Accept: text/csv`, every round after `afterRound` is streamed, whatever the
        `limit`, in a form that can be imported again. Text that a spreadsheet would run gets a leading `'`.
      parameters:
        - {name: afterRound, in: query, schema: {type: integer, format: int64, minimum: 0, default: 0}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
      responses:
        '200':
          description: The decisions.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/DecisionPage'}
            text/csv:
              schema: {type: string}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/losses:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Decisions]
      operationId: reportLoss
      summary: Report a loss
      description: Safe to repeat. Put the `id` of a decision in `decisionId`.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Loss'}
            example: {decisionId: paste-the-id-of-a-decision, loss: 212.5}
      responses:
        '201':
          description: Recorded.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/LossResult'}
        '200':
          description: The decision already has this loss, which counts once.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/LossResult'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/decisions/batch:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Decisions]
      operationId: decideBatch
      summary: Make many decisions
      description: Each has its own draw. They get consecutive rounds, and are made all or not at all. Only `triedArms` can make them fewer than `count`.
      parameters:
        - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/DecisionBatchRequest'}
            example: {count: 5}
      responses:
        '201':
          description: The decisions, by round.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/DecisionBatch'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/losses/batch:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Decisions]
      operationId: reportLossBatch
      summary: Report many losses
      description: Safe to repeat. Each loss succeeds or fails alone, so read every `status`.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/LossBatch'}
            example: {losses: [{decisionId: paste-the-id-of-a-decision, loss: 212.5}]}
      responses:
        '200':
          description: One result for each loss, in order.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/LossBatchResults'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/decisions/{id}:
    parameters:
      - $ref: '#/components/parameters/Key'
      - {name: id, in: path, required: true, description: The `id` of a decision., schema: {type: string}}
    get:
      tags: [History]
      operationId: getDecision
      summary: Read a decision, with its loss if there is one
      responses:
        '200':
          description: The decision.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/LoggedDecision'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [Decisions]
      operationId: cancelDecision
      summary: Cancel a decision that was not used
      description: >-
        Safe to repeat. It stays in the log, is no longer pending, and teaches nothing. A loss for it then gets 409, or
        `expired` in a batch. A decision that has a loss, or whose `lossTimeout` has passed, cannot be cancelled. It keeps its
        place in a `maxRate`.
      responses:
        '204': {description: Cancelled.}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/history:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [History]
      operationId: importHistory
      summary: Import past losses
      description: >-
        All or nothing. The losses inform the posteriors, in the order given, but count as neither decisions nor
        `losses`. A file may be CSV, JSON Lines, a JSON array of objects, `.xlsx` or `psql` output, the text ones also
        gzipped, and up to 200 MB unpacked.
        Its format, encoding and columns are worked out. What is skipped or guessed is in `warnings`, and what
        is ambiguous is refused with the line and the parameter to add.


        The columns `arm` and `loss` are used, or else the only column of names and the only column of numbers. Numbers may have
        either decimal mark, thousands separators, and one unit or currency throughout. `NULL`, `NA` and the like are no value.
        Rows without an arm, a `Total` row, repeated headers and lines among JSON that are not JSON are left out.


        Durations such as `850ms`, `1m30s`, `00:00:01.2` and those of a workbook are converted. If a column has one unit
        throughout, in its cells or in its name, it is converted only if `durationUnit` or the experiment's `unit` is set.


        A row may have a million characters, or 4 MB in a workbook, whose shared strings may have 16 MB. Formulas need saved
        values. An experiment's imported counts may add up to 1e18. A replica takes only one import at a time that fills all of
        an experiment's segments.
      parameters:
        - $ref: '#/components/parameters/IdempotencyKey'
        - $ref: '#/components/parameters/Decimal'
        - $ref: '#/components/parameters/ArmColumn'
        - $ref: '#/components/parameters/LossColumn'
        - $ref: '#/components/parameters/Layout'
        - $ref: '#/components/parameters/EmptyLoss'
        - $ref: '#/components/parameters/Charset'
        - $ref: '#/components/parameters/Sheet'
        - $ref: '#/components/parameters/DryRun'
        - name: timeColumn
          in: query
          description: >-
            Puts the rows in order under a `halfLife`. Times are ISO 8601, common written dates, or seconds to nanoseconds since
            1970. Without it the last row is the newest, unless the file is grouped by arm.
          schema: {type: string}
        - $ref: '#/components/parameters/DateOrder'
        - {name: segmentColumn, in: query, description: The name of the column of segments., schema: {type: string}}
        - {name: unknownArms, in: query, description: '`refuse` unless given.', schema: {type: string, enum: [refuse, skip]}}
        - $ref: '#/components/parameters/Source'
        - $ref: '#/components/parameters/Where'
        - $ref: '#/components/parameters/FailedWhen'
        - $ref: '#/components/parameters/FailureLoss'
        - $ref: '#/components/parameters/StartColumn'
        - $ref: '#/components/parameters/EndColumn'
        - $ref: '#/components/parameters/DurationUnit'
        - $ref: '#/components/parameters/LossUnit'
        - $ref: '#/components/parameters/CountColumn'
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/History'}
            example: {observations: [{arm: acme/fast, loss: 180}, {arm: acme/fast, loss: 950}, {arm: acme/large, loss: 231.5}]}
          text/csv: &lossFile
            schema: {type: string}
            example: |
              arm,loss
              acme/fast,180
              acme/fast,950
              acme/large,231.5
          application/x-ndjson: &lossLines
            schema: {type: string}
            example: |
              {"arm": "acme/fast", "loss": 180}
          application/octet-stream: &anyFile
            schema: {type: string, format: binary}
      responses:
        '200':
          description: Imported.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Imported'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/evidence:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [History]
      operationId: exportEvidence
      summary: Export all that the estimates rest on
      description: Imported losses too, for every arm, metric and segment. Send it as it is to another experiment.
      responses:
        '200':
          description: The evidence.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/EvidenceList'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}
    post:
      tags: [History]
      operationId: importEvidence
      summary: Take in another experiment's evidence
      description: All or nothing, like an import, and it counts as `imported`.
      parameters:
        - $ref: '#/components/parameters/IdempotencyKey'
        - $ref: '#/components/parameters/DryRun'
        - {name: unknownArms, in: query, description: '`refuse` unless given.', schema: {type: string, enum: [refuse, skip]}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/EvidenceList'}
            example: {evidence: [{arm: acme/large, count: 3, squaredWeight: 3, sumSquares: 600, values: [200, 230], weights: [2, 1]}]}
      responses:
        '200':
          description: Imported.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Imported'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/observations:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Decisions]
      operationId: observe
      summary: Report live losses that belong to no decision
      description: >-
        For a call that was routed without the service, or traffic that is only being watched. All or nothing. They count as `imported`,
        but unlike an import they can show that an arm has changed.
      parameters:
        - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Observations'}
            example: {observations: [{arm: acme/large, loss: 231.5}]}
      responses:
        '200':
          description: Recorded.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Observed'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/resets:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Experiments]
      operationId: resetArms
      summary: Forget some arms' evidence
      description: They warm up again. Their counts and the log stay, and pending decisions still take their losses.
      parameters:
        - $ref: '#/components/parameters/IdempotencyKey'
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Reset'}
            example: {arms: [acme/fast]}
      responses:
        '200':
          description: Forgotten.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Reset'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/rebuilds:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [Experiments]
      operationId: rebuildExperiment
      summary: Learn a damaged experiment again from its log
      description: >-
        It discards all that the experiment has learned, and replays the decision log. Imports, observations, the lift and
        what has been used of each limit are lost. Resets and deletions of segments are undone. The settings, the log and
        pending decisions stay. Other writes to the experiment get 503 meanwhile. It is safe to repeat.
      responses:
        '200':
          description: Rebuilt.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Rebuilt'}
        '404': {$ref: '#/components/responses/NotFound'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/erasures:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [History]
      operationId: eraseSubject
      summary: Remove one subject from the log and from the sticky table
      description: >-
        Its decisions and losses stay, with no subject, and so does the evidence. A long log is gone through in steps, so
        after a 503 part of it may be done. It is safe to repeat.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Erasure'}
            example: {subject: user-1}
      responses:
        '200':
          description: Erased.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Erased'}
        '400': {$ref: '#/components/responses/Invalid'}
        '404': {$ref: '#/components/responses/NotFound'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/status:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [Status]
      operationId: getStatus
      summary: Read the status
      description: Two reads with no write between give the same numbers. What is not known yet is null.
      parameters:
        - name: segment
          in: query
          description: That segment's counts, with the evidence that decides for it. One that is new is shown as it would start.
          schema: {type: string}
        - $ref: '#/components/parameters/IfNoneMatch'
      responses:
        '200':
          description: The status.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Status'}
        '304': {description: Unchanged since that `ETag`.}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/segments:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [Status]
      operationId: listSegments
      summary: List the segments
      parameters:
        - $ref: '#/components/parameters/IfNoneMatch'
      responses:
        '200':
          description: All of them, by name.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/SegmentList'}
        '304': {description: Unchanged since that `ETag`.}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [History]
      operationId: deleteSegment
      summary: Forget one segment, and free its place
      description: >-
        What it has taught the common evidence stays, and so do its decisions in the log. Losses of its pending decisions
        count only in common. A later call with its name starts it afresh.
      parameters:
        - {name: segment, in: query, required: true, schema: {type: string, minLength: 1, maxLength: 128}, example: mistyped}
      responses:
        '204': {description: Deleted.}
        '404': {$ref: '#/components/responses/NotFound'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/timeline:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [Status]
      operationId: getTimeline
      summary: Read how the experiment has developed
      description: >-
        At most 500 points, evenly spaced by round over its whole life; fewer beyond 60 arms. The last is the present.
      parameters:
        - $ref: '#/components/parameters/IfNoneMatch'
      responses:
        '200':
          description: The timeline.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Timeline'}
        '304': {description: Unchanged since that `ETag`.}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/traffic:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [Status]
      operationId: getTraffic
      summary: Read what callers met over time
      description: >-
        It is worked out from the decision log, so it lacks imports, observations and the decisions that retention has dropped.
        A call belongs to the step in which it was decided.
      parameters:
        - name: last
          in: query
          description: The length of a range that ends now, in place of `from` and `to`. The default is `PT1H`.
          schema: {type: string}
        - name: from
          in: query
          description: The start of the range. The default is an hour before its end.
          schema: {type: string, format: date-time}
        - name: to
          in: query
          description: The end of the range, which is not part of it. The default is now.
          schema: {type: string, format: date-time}
        - name: step
          in: query
          description: >-
            The length of a step, from `PT1S` up. More than 1,000 steps are refused. The default gives about 120, and with `last`
            they start at round times. The last step may be shorter.
          schema: {type: string}
        - {name: segment, in: query, description: Only that segment's calls., schema: {type: string}}
      responses:
        '200':
          description: The steps, oldest first.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Traffic'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/changes:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [History]
      operationId: listChanges
      summary: List the patches, imports and resets, each with its round
      parameters:
        - {name: afterSequence, in: query, schema: {type: integer, format: int64, minimum: 0, default: 0}}
      responses:
        '200':
          description: Up to 100, oldest first.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/ChangePage'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/experiments/{key}/incidents:
    parameters:
      - $ref: '#/components/parameters/Key'
    get:
      tags: [Status]
      operationId: listIncidents
      summary: List the changes in arms' losses that the safeguards have noticed
      parameters:
        - {name: afterSequence, in: query, schema: {type: integer, format: int64, minimum: 0, default: 0}}
      responses:
        '200':
          description: Up to 100, oldest first.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/IncidentPage'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/attention:
    get:
      tags: [Status]
      operationId: listAttention
      summary: List the experiments that need attention
      description: The most urgent first, among the 1,000 that were written to last.
      responses:
        '200':
          description: Empty when all is well.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Concerns'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/simulations:
    post:
      tags: [Simulations]
      operationId: createSimulation
      summary: Start a simulation
      description: >-
        It runs the same code as live decisions, and the same seed gives the same result. Its size,
        `runs × arms × metrics × (horizon + 1000)` summed over the policies with `cvar-ts-empirical` counted 20 times, is at most
        2e10. At most 20 may be queued or running. Each replica runs one at a time. If that replica dies, another starts the
        job again, up to three times. `rc-lcb`, `marab` and the balancer ignore metrics and limits.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/NewSimulation'}
            example:
              arms: [{key: a, mean: 0.1, stdDev: 0.21}, {key: b, samples: [0.1, 0.3, 2.5]}]
              alpha: 0.95
              tau: 4.6
              riskMeasure: cvar-paper
              policies: [cvar-ts-paper, rc-lcb]
              horizon: 1000
              runs: 100
              feedbackDelay: 0
              seed: 1
      responses:
        '202':
          description: Queued.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Simulation'}
        '400': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}
    get:
      tags: [Simulations]
      operationId: listSimulations
      summary: List simulations, without their results
      description: Newest first. The latest 200 finished ones are kept.
      responses:
        '200':
          description: All of them.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/SimulationList'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/simulations/samples:
    post:
      tags: [Simulations]
      operationId: readSamples
      summary: Turn a file of losses into a simulation's arms
      description: >-
        It reads the file as an import does, and stores nothing. Beyond the 200,000 samples that a simulation takes, the
        largest arms are thinned at random, the same way each time.
      parameters:
        - $ref: '#/components/parameters/Decimal'
        - $ref: '#/components/parameters/ArmColumn'
        - $ref: '#/components/parameters/LossColumn'
        - $ref: '#/components/parameters/Layout'
        - $ref: '#/components/parameters/EmptyLoss'
        - $ref: '#/components/parameters/Charset'
        - $ref: '#/components/parameters/Sheet'
        - {name: metrics, in: query, description: 'Further columns to read, between commas.', schema: {type: string}}
        - {name: unknownArms, in: query, description: '`skip` leaves out notes, and other names that have no loss.', schema: {type: string, enum: [refuse, skip]}}
        - $ref: '#/components/parameters/Source'
        - $ref: '#/components/parameters/Where'
        - $ref: '#/components/parameters/FailedWhen'
        - $ref: '#/components/parameters/FailureLoss'
        - $ref: '#/components/parameters/StartColumn'
        - $ref: '#/components/parameters/EndColumn'
        - $ref: '#/components/parameters/DurationUnit'
        - $ref: '#/components/parameters/LossUnit'
        - $ref: '#/components/parameters/CountColumn'
      requestBody:
        required: true
        content:
          text/csv: *lossFile
          application/x-ndjson: *lossLines
          application/octet-stream: *anyFile
      responses:
        '200':
          description: Send `arms` on to `POST /v1/simulations`.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Samples'}
        '400': {$ref: '#/components/responses/Invalid'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/simulations/backtests:
    post:
      tags: [Simulations]
      operationId: createBacktest
      summary: Find out from a log what Tailbound would have saved
      description: >-
        It reads the log as an import does, with times in milliseconds unless `durationUnit` says otherwise, and starts a
        job that is polled as a simulation is. The log may have 100 arms. Of more than 1.2 million calls, a random part is used.
      parameters:
        - {name: tau, in: query, required: true, description: The budget for CVaR., schema: {type: number, format: double}, example: 380}
        - {name: alpha, in: query, description: '0.95 unless given, which limits the mean of the worst 5% of losses.', schema: {type: number, format: double}}
        - {name: seed, in: query, description: 0 unless given. The same seed gives the same result., schema: {type: integer, format: int64, minimum: 0}}
        - {name: timeColumn, in: query, description: 'With it, the log is replayed period by period.', schema: {type: string}}
        - {name: unknownArms, in: query, description: '`skip` leaves out notes, and other names that have no loss.', schema: {type: string, enum: [refuse, skip]}}
        - $ref: '#/components/parameters/Source'
        - $ref: '#/components/parameters/ArmColumn'
        - $ref: '#/components/parameters/LossColumn'
        - $ref: '#/components/parameters/StartColumn'
        - $ref: '#/components/parameters/EndColumn'
        - $ref: '#/components/parameters/CountColumn'
        - $ref: '#/components/parameters/Where'
        - $ref: '#/components/parameters/FailedWhen'
        - $ref: '#/components/parameters/FailureLoss'
        - $ref: '#/components/parameters/EmptyLoss'
        - $ref: '#/components/parameters/LossUnit'
        - $ref: '#/components/parameters/DurationUnit'
        - $ref: '#/components/parameters/Layout'
        - $ref: '#/components/parameters/Decimal'
        - $ref: '#/components/parameters/DateOrder'
        - $ref: '#/components/parameters/Charset'
        - $ref: '#/components/parameters/Sheet'
      requestBody:
        required: true
        content:
          text/csv: *lossFile
          application/x-ndjson: *lossLines
          application/octet-stream: *anyFile
      responses:
        '202':
          description: Queued.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Simulation'}
        '400': {$ref: '#/components/responses/Invalid'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Problem'}

  /v1/simulations/{id}:
    parameters:
      - {name: id, in: path, required: true, description: The `id` of a simulation., schema: {type: string}}
    get:
      tags: [Simulations]
      operationId: getSimulation
      summary: Read a simulation's progress, and then its results
      responses:
        '200':
          description: The simulation.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Simulation'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      tags: [Simulations]
      operationId: deleteSimulation
      summary: Cancel or remove a simulation
      responses:
        '204': {description: Gone.}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Problem'}

  /ofrep/v1/evaluate/flags/{key}:
    parameters:
      - $ref: '#/components/parameters/Key'
    post:
      tags: [OpenFeature]
      operationId: evaluateFlag
      summary: Make a decision by evaluating the flag named after an experiment
      requestBody: &evaluationRequest
        content:
          application/json:
            schema: {$ref: '#/components/schemas/EvaluationRequest'}
            example: {context: {targetingKey: user-1}}
      responses:
        '200':
          description: >-
            The arm is the value and the variant. `metadata.decisionId` is for reporting the loss. The `reason` is `STATIC` when
            pinned, `TARGETING_MATCH` when sticky, and otherwise `SPLIT`.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Evaluation'}
        default: {$ref: '#/components/responses/EvaluationFailure'}

  /ofrep/v1/evaluate/flags:
    post:
      tags: [OpenFeature]
      operationId: evaluateFlags
      summary: Read each experiment's pinned, sticky or recommended arm, without making a decision
      description: >-
        The arm keeps to `eligibleArms` and to the maximum limits. While a baseline has a share of 1, it is the arm with the most
        weight. An experiment that has no arm in the context's `eligibleArms`, or is pinned to another, is left out.
      parameters:
        - $ref: '#/components/parameters/IfNoneMatch'
      requestBody: *evaluationRequest
      responses:
        '200':
          description: The first 500 by key. `metadata.truncated` says whether there are more.
          headers:
            ETag: {$ref: '#/components/headers/ETag'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Evaluations'}
        '304': {description: Unchanged since that `ETag`.}
        default: {$ref: '#/components/responses/EvaluationFailure'}

  /v1/access:
    get:
      tags: [Access]
      operationId: getAccess
      summary: Read the caller's role
      description: A `reader` reads, a `client` also decides and reports, and an `admin` does everything.
      responses:
        '200':
          description: The role. A service without keys takes everyone for an admin.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Access'}
        default: {$ref: '#/components/responses/Problem'}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: 'An API key, without its role, or a JWT.'}
    apiKey: {type: apiKey, in: header, name: X-API-Key}

  parameters:
    Key:
      name: key
      in: path
      required: true
      description: The experiment's key.
      schema: {type: string}
      example: llm-provider
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: >-
        Up to 255 characters, bare or quoted. For at least 24 hours, the same request under this key replays the first
        successful reply, on any replica. Keys are separate for each experiment.
      schema: {type: string}
    Decimal:
      name: decimal
      in: query
      description: The decimal mark, for a file that leaves it open.
      schema: {type: string, enum: [point, comma]}
    ArmColumn: {name: armColumn, in: query, description: "The name of the column of arms. If it is repeated, the arm is those cells joined by `/`.", schema: {type: string}}
    LossColumn: {name: lossColumn, in: query, description: "The name of the column of losses.", schema: {type: string}}
    Layout: {name: layout, in: query, description: "`wide` has one column for each arm.", schema: {type: string, enum: [long, wide]}}
    EmptyLoss: {name: emptyLoss, in: query, description: "The loss for a row that has none.", schema: {type: number, format: double}}
    Charset: {name: charset, in: query, description: "The encoding, for a file that does not show it.", schema: {type: string}}
    Sheet: {name: sheet, in: query, description: "The name of a workbook's sheet.", schema: {type: string}}
    Source: {name: source, in: query, description: "The tool that wrote the file, which stands for the parameters that fit its export. Other parameters override those, and a `where` replaces only the source's condition on the same column.", schema: {type: string, enum: [k6, jmeter, envoy, litellm, nginx]}}
    Where: {name: where, in: query, description: "Keeps the rows that meet all of these: `COLUMN=VALUE`, or with `!=`, `>=` or `<`.", schema: {type: array, items: {type: string}}}
    FailedWhen: {name: failedWhen, in: query, description: "Marks the rows that meet any of these as failed calls. The form is that of `where`.", schema: {type: array, items: {type: string}}}
    FailureLoss: {name: failureLoss, in: query, description: "The least that a failed call counts as. The default is the experiment's, or without one 3 × the largest other loss.", schema: {type: number, format: double}}
    StartColumn: {name: startColumn, in: query, description: "With `endColumn`, the loss is the time between the two.", schema: {type: string}}
    EndColumn: {name: endColumn, in: query, description: "Goes with `startColumn`.", schema: {type: string}}
    DurationUnit: {name: durationUnit, in: query, description: "The unit that times are converted to. The default is the experiment's `unit` if it is one of these, else `ms`.", schema: {type: string, enum: [ms, s]}}
    LossUnit: {name: lossUnit, in: query, description: "The unit of losses that are plain numbers. They are converted to `durationUnit`.", schema: {type: string, enum: [s, ms, us, ns]}}
    CountColumn: {name: countColumn, in: query, description: "The column that says how many calls each row stands for, up to 20 million in all.", schema: {type: string}}
    DateOrder: {name: dateOrder, in: query, description: For dates that leave it open., schema: {type: string, enum: [dmy, mdy]}}
    DryRun: {name: dryRun, in: query, description: Change nothing and give a preview., schema: {type: boolean}}
    IfNoneMatch:
      name: If-None-Match
      in: header
      description: An earlier `ETag`.
      schema: {type: string}

  headers:
    ETag:
      description: Changes whenever the body does.
      schema: {type: string}

  responses:
    Experiment:
      description: The experiment.
      headers:
        ETag: {$ref: '#/components/headers/ETag'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Experiment'}
    Invalid:
      description: The request is not valid. `detail` says why, and `errors` points at the field.
      content: &problem
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
    NotFound:
      description: What the path or the `decisionId` names does not exist.
      content: *problem
    Conflict:
      description: The request contradicts what is stored.
      content: *problem
    KeyReused:
      description: The `Idempotency-Key` was first sent with another request.
      content: *problem
    Unavailable:
      description: >-
        The queue is full or the database is away. Try again. Nothing changed, unless `type` ends in `outcome-unknown`.
      headers:
        Retry-After: {description: Seconds to wait., schema: {type: integer}}
      content: *problem
    Problem:
      description: Any other error, such as 401 or 403 for the key, 413 for the size or 415 for the `Content-Type`.
      content: *problem
    EvaluationFailure:
      description: Any error.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/EvaluationFailure'}

  schemas:
    Problem:
      type: object
      description: RFC 9457.
      required: [type, title, status, detail]
      properties:
        type: {type: string, description: 'Stable, so a program may branch on it.', example: 'urn:tailbound:problem:invalid-request'}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: 'What went wrong, and what to do.'}
        errors:
          type: array
          items: {$ref: '#/components/schemas/FieldError'}
        columns: {type: array, items: {type: string}, description: Those of a file that was refused.}
        suggestions: {type: array, items: {type: string}, description: 'The advice in the messages, each as a query to add.'}
    FieldError:
      type: object
      required: [pointer, detail]
      properties:
        pointer: {type: string, description: A JSON pointer into the request's body., example: /tau}
        detail: {type: string}

    Policy:
      type: string
      description: >-
        The posterior. `cvar-ts-empirical`, the default, assumes no shape. `cvar-ts-gaussian` is misled by heavy tails.
        `cvar-ts-paper` is the paper as printed, and depends on the losses' unit.
      enum: [cvar-ts-empirical, cvar-ts-gaussian, cvar-ts-paper]
    RiskMeasure:
      type: string
      description: >-
        What `tau` limits. `cvar`, the default, is the mean of the worst `1 - alpha` of losses. `cvar-paper` is the
        paper's equation (4), and the default of `cvar-ts-paper`. `mean-variance` is `rho·mean + variance`. `entropic`
        is `ln E[exp(gamma·loss)] / gamma`.
      enum: [cvar, cvar-paper, mean-variance, entropic]
    ArmName: {type: string, minLength: 1, maxLength: 128, description: Any text but control characters.}
    Gaussian:
      type: object
      required: [mean, stdDev]
      properties:
        mean: {type: number, format: double}
        stdDev: {type: number, format: double, minimum: 0}
    LossRange:
      type: object
      nullable: true
      description: A loss outside these ends is refused. Either may be left out, and a `PATCH` changes only the end that it names.
      properties:
        min: {type: number, format: double, nullable: true}
        max: {type: number, format: double, nullable: true}

    MetricBudget:
      type: object
      description: A budget for one metric's CVaR. At `alpha` 0 it limits the mean, which suits an error rate.
      required: [metric]
      properties:
        metric: {type: string, minLength: 1, maxLength: 64}
        alpha: {type: number, format: double, minimum: 0, maximum: 0.9999, description: 0.95 unless given.}
        tau: {type: number, format: double, description: Required but in a `PATCH`.}
    MetricValues:
      type: object
      nullable: true
      description: >-
        By metric. One that is left out teaches nothing. One that the experiment does not name is refused, except that
        an experiment with other metrics passes over `error`.
      additionalProperties: {type: number, format: double, nullable: true}
    TauBySegment:
      type: object
      nullable: true
      description: Up to 1,000 segments' own budgets for the loss. In a `PATCH` it merges, and null removes.
      additionalProperties: {type: number, format: double, nullable: true}
    Segment:
      type: string
      minLength: 1
      maxLength: 128
      description: >-
        A kind of caller. It is created by use. There is room for 1,000, or fewer if segments × arms × metrics would pass
        50,000. Later ones are served like callers without a segment, except those that `tauBySegment` names.
    Limits:
      type: object
      nullable: true
      description: By arm. In a `PATCH` they merge by arm and by field, and null removes. Only a pin overrides them.
      additionalProperties: {$ref: '#/components/schemas/Limit'}
    Limit:
      type: object
      nullable: true
      description: Shares are of the recent decisions for which the arm was eligible.
      properties:
        maxInFlight: {type: integer, minimum: 1, nullable: true, description: Of pending decisions. It needs a `lossTimeout`.}
        maxRate: {$ref: '#/components/schemas/Rate'}
        maxShare: {type: number, format: double, minimum: 0, maximum: 1, nullable: true}
        minShare: {type: number, format: double, minimum: 0, maximum: 1, nullable: true, description: 'It yields while the arm is down, silent, resting or failing most calls. Nothing is made up afterwards.'}
    Rate:
      type: object
      nullable: true
      description: >-
        Decisions and observations in any period of that length, counted from when the limit is set. A call's place can come
        free up to a 64th of the period late.
      required: [calls, per]
      properties:
        calls: {type: integer, minimum: 1}
        per: {type: string, description: 'An ISO 8601 duration, from a second to 31 days.', example: PT1M}
    Baseline:
      type: object
      nullable: true
      description: >-
        That share of the decisions goes by the fixed weights, and the status's `lift` compares them with the rest. Both
        are needed at first. In a `PATCH` they merge, and null removes.
      properties:
        share: {type: number, format: double, minimum: 0, maximum: 1, description: 'At 1, Tailbound only watches, and uses an arm without a weight only if no other can take the call.'}
        weights: {type: object, description: By arm., additionalProperties: {type: number, format: double, minimum: 0, nullable: true}}
    NewExperiment:
      type: object
      required: [arms, tau]
      properties:
        key: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$', description: Generated if absent.}
        arms:
          type: array
          description: Distinct names.
          minItems: 1
          maxItems: 1000
          items: {$ref: '#/components/schemas/ArmName'}
        alpha: {type: number, format: double, minimum: 0, maximum: 0.9999, default: 0.95, description: 0.95 limits the worst 5%.}
        tau: {type: number, format: double, description: "The budget, in the losses' unit. It may be negative."}
        policy: {$ref: '#/components/schemas/Policy'}
        riskMeasure: {$ref: '#/components/schemas/RiskMeasure'}
        rho: {type: number, format: double, minimum: 0, description: 'Required by `mean-variance`, and only allowed with it.'}
        gamma: {type: number, format: double, description: 'Positive. Required by `entropic`, and only allowed with it.'}
        seed: {type: number, description: Any integer. The same seed and the same calls give the same arms. Drawn if absent.}
        truth:
          type: object
          nullable: true
          description: For trials, every arm's real Gaussian. It makes the regrets exact, and affects no decision.
          additionalProperties: {$ref: '#/components/schemas/Gaussian'}
        halfLife: {type: number, format: double, minimum: 0.001, description: Evidence loses half its weight over this many losses.}
        lossTimeout:
          type: string
          description: >-
            An ISO 8601 duration. A decision with no loss by then gets `timeoutLoss`, and the values in `timeoutMetrics`. After a
            replica starts, is paused or loses its database, callers first get the `lossTimeout` again to report, but at least
            2 seconds and at most 15.
          example: PT30S
        timeoutLoss: {type: number, format: double}
        lossRange: {$ref: '#/components/schemas/LossRange'}
        sticky:
          type: boolean
          default: false
          description: >-
            A `subject` keeps its arm while that arm is active and eligible, even if it is over budget. Otherwise the subject
            gets a new arm for good. A probe never becomes a subject's arm.
        safeguards:
          type: boolean
          description: >-
            Notice arms that break, hang and heal, and limit what exploration may cost. True by default, except under
            `cvar-ts-paper`.
        stickyFailover:
          type: boolean
          default: false
          description: >-
            A sticky subject is served elsewhere while its arm is down, silent, not eligible, or failing or over budget on most
            calls. During an outage it stays on one other arm, except for probes of its own, and afterwards it returns.
        minimize: {type: string, minLength: 1, maxLength: 64, description: The metric whose mean is minimised; `loss` unless given.}
        budgets: {type: array, nullable: true, maxItems: 7, items: {$ref: '#/components/schemas/MetricBudget'}, description: "They count in this order, after `tau`."}
        tauBySegment: {$ref: '#/components/schemas/TauBySegment'}
        timeoutMetrics: {$ref: '#/components/schemas/MetricValues'}
        unit: {type: string, nullable: true, minLength: 1, maxLength: 32, description: 'The unit of the losses, which labels them in the dashboard. If it is `ms` or `s`, imports convert times to it.'}
        description: {type: string, nullable: true, minLength: 1, maxLength: 1000}
        failureLoss: {type: number, format: double, nullable: true, description: 'The least that a failed call counts as. Unless set, 3 × `tau`.'}
        limits: {$ref: '#/components/schemas/Limits'}
        baseline: {$ref: '#/components/schemas/Baseline'}
    Experiment:
      type: object
      required: [key, arms, retiredArms, alpha, tau, policy, riskMeasure, seed, sticky, createdAt, warnings, safeguards, stickyFailover, minimize, budgets]
      properties:
        key: {type: string}
        arms: {type: array, items: {type: string}, description: The active arms.}
        retiredArms: {type: array, items: {type: string}}
        pinnedArm: {type: string, nullable: true}
        alpha: {type: number, format: double}
        tau: {type: number, format: double}
        policy: {$ref: '#/components/schemas/Policy'}
        riskMeasure: {$ref: '#/components/schemas/RiskMeasure'}
        rho: {type: number, format: double, nullable: true}
        gamma: {type: number, format: double, nullable: true}
        seed: {type: number, description: An integer of any size.}
        truth:
          type: object
          nullable: true
          additionalProperties: {$ref: '#/components/schemas/Gaussian'}
        halfLife: {type: number, format: double, nullable: true}
        lossTimeout: {type: string, nullable: true}
        timeoutLoss: {type: number, format: double, nullable: true}
        lossRange: {$ref: '#/components/schemas/LossRange'}
        sticky: {type: boolean}
        createdAt: {type: string, format: date-time}
        warnings: {type: array, items: {type: string}, description: Settings that are allowed but rarely meant.}
        safeguards: {type: boolean}
        stickyFailover: {type: boolean}
        minimize: {type: string}
        budgets: {type: array, items: {$ref: '#/components/schemas/MetricBudget'}}
        tauBySegment: {$ref: '#/components/schemas/TauBySegment'}
        timeoutMetrics: {$ref: '#/components/schemas/MetricValues'}
        unit: {type: string, nullable: true, minLength: 1, maxLength: 32, description: 'The unit of the losses, which labels them in the dashboard. If it is `ms` or `s`, imports convert times to it.'}
        description: {type: string, nullable: true, minLength: 1, maxLength: 1000}
        failureLoss: {type: number, format: double, nullable: true, description: 'The least that a failed call counts as. Unless set, 3 × `tau`.'}
        limits: {$ref: '#/components/schemas/Limits'}
        baseline: {$ref: '#/components/schemas/Baseline'}
    ExperimentPatch:
      type: object
      properties:
        tau: {type: number, format: double}
        alpha: {type: number, format: double, minimum: 0, maximum: 0.9999}
        arms:
          type: array
          nullable: true
          description: >-
            The new active list. A name that is left out is retired. It keeps its evidence, and still takes the losses of its
            pending decisions. An experiment may have 2,000 names over its life. Null changes nothing.
          minItems: 1
          maxItems: 1000
          items: {$ref: '#/components/schemas/ArmName'}
        pinnedArm: {type: string, nullable: true, description: The emergency stop. Every decision gets this arm until it is set to null.}
        halfLife: {type: number, format: double, minimum: 0.001, nullable: true, description: It ages the evidence from now on. Null removes it.}
        lossTimeout: {type: string, nullable: true, description: 'It holds for pending decisions too. Null removes it, and `timeoutLoss`.'}
        timeoutLoss: {type: number, format: double, nullable: true}
        lossRange: {$ref: '#/components/schemas/LossRange'}
        stickyFailover: {type: boolean}
        safeguards: {type: boolean}
        budgets: {type: array, nullable: true, maxItems: 7, items: {$ref: '#/components/schemas/MetricBudget'}, description: Changes the `alpha` and `tau` of those that it names.}
        tauBySegment: {$ref: '#/components/schemas/TauBySegment'}
        timeoutMetrics: {$ref: '#/components/schemas/MetricValues'}
        unit: {type: string, nullable: true, minLength: 1, maxLength: 32, description: 'The unit of the losses, which labels them in the dashboard. If it is `ms` or `s`, imports convert times to it.'}
        description: {type: string, nullable: true, minLength: 1, maxLength: 1000}
        failureLoss: {type: number, format: double, nullable: true, description: 'The least that a failed call counts as. Unless set, 3 × `tau`.'}
        limits: {$ref: '#/components/schemas/Limits'}
        baseline: {$ref: '#/components/schemas/Baseline'}
    ChangePage:
      type: object
      required: [changes]
      properties:
        changes: {type: array, items: {$ref: '#/components/schemas/Change'}}
    Rebuilt:
      type: object
      required: [replayed, missing]
      properties:
        replayed: {type: integer, format: int64, description: The decisions in the log.}
        missing: {type: integer, format: int64, description: 'Those that retention has dropped. Each counts as a loss, and teaches nothing.'}
    Change:
      type: object
      required: [sequence, round, at, change]
      properties:
        sequence: {type: integer, format: int64}
        round: {type: integer, format: int64, description: The last round that was served before it.}
        at: {type: string, format: date-time}
        change:
          type: object
          description: The fields of a patch that differed, with their new values; `imported` or `rebuilt`, a count; or `reset`, some arms.
          additionalProperties: true
    ExperimentPage:
      type: object
      required: [experiments]
      properties:
        experiments: {type: array, items: {$ref: '#/components/schemas/Experiment'}}
        nextCursor: {type: string, nullable: true}

    DecisionRequest:
      type: object
      properties:
        eligibleArms: &eligibleArms
          type: array
          nullable: true
          description: >-
            Choose among these only. Retired arms are passed over, since callers learn of a change late. The reply is 409 if
            that leaves none, or if the list leaves out the pinned arm.
          minItems: 1
          maxItems: 1000
          items: {$ref: '#/components/schemas/ArmName'}
        subject: &subject {type: string, minLength: 1, maxLength: 256, description: Whom the decision is for.}
        segment: {$ref: '#/components/schemas/Segment'}
        fallbacks: {type: integer, minimum: 0, maximum: 1000, description: "How many next-best arms to list; 20,000 at most in a batch."}
        triedArms: &triedArms
          type: array
          nullable: true
          description: >-
            For a failover, the arms that this call has already tried. They are left out, even if one is pinned, and a sticky
            subject keeps its arm for later calls. A failover is never `over-limit`. When no other arm has room, a single
            request gets 409 and a batch ends early, possibly with no decision. To keep failovers away from an arm, give it
            a `maxShare` of 0.
          minItems: 1
          maxItems: 1000
          items: {$ref: '#/components/schemas/ArmName'}
    DecisionBatchRequest:
      type: object
      required: [count]
      properties:
        count: {type: integer, minimum: 1, maximum: 1000}
        eligibleArms: *eligibleArms
        subject: *subject
        segment: {$ref: '#/components/schemas/Segment'}
        fallbacks: {type: integer, minimum: 0, maximum: 1000, description: "How many next-best arms to list; 20,000 at most in a batch."}
        triedArms: *triedArms
    Reason:
      type: string
      description: '`least-risk` means that no arm was within budget in this draw.'
      enum: [warm-up, within-budget, least-risk, sticky, pinned]
    Safeguard:
      type: string
      nullable: true
      description: >-
        What overrode the draw, if anything. `probe` tries an arm that has had few calls lately, and has the
        reason `warm-up`. `in-flight` passed over an arm with too many calls unanswered. `budget` passed over one that
        looks over budget, while the served risk is high. `load` passed over a better arm because it is crowded, and
        `limit` one that is at a limit or resting. `over-limit` means that every eligible arm was. `min-share` and
        `baseline` chose the arm for that setting. `rest` passed over a better arm that keeps refusing calls, or whose
        decisions keep being cancelled. More values may come.
    Decision:
      type: object
      required: [id, round, arm, reason]
      properties:
        id: {type: string, description: Opaque and safe in a URL. Send it back with the loss.}
        round: {type: integer, format: int64, description: '1, 2, 3… without gaps.'}
        arm: {type: string}
        reason: {$ref: '#/components/schemas/Reason'}
        safeguard: {$ref: '#/components/schemas/Safeguard'}
        fallbacks:
          type: array
          items: {type: string}
          description: If asked for, the other eligible arms that are not at a limit, by their estimates, best first and those that are down or resting last.
    DecisionBatch:
      type: object
      required: [decisions]
      properties:
        decisions: {type: array, items: {$ref: '#/components/schemas/Decision'}}
    LoggedDecision:
      type: object
      required: [id, round, arm, reason, decidedAt, timedOut, cancelled]
      properties:
        id: {type: string}
        round: {type: integer, format: int64}
        arm: {type: string}
        reason: {$ref: '#/components/schemas/Reason'}
        subject: {type: string, nullable: true}
        decidedAt: {type: string, format: date-time}
        loss: {type: number, format: double, nullable: true}
        settledAt: {type: string, format: date-time, nullable: true}
        timedOut: {type: boolean, description: The loss is the experiment's `timeoutLoss`.}
        safeguard: {$ref: '#/components/schemas/Safeguard'}
        cancelled: {type: boolean, description: It was not used. `settledAt` says when that was told.}
        failed: {type: boolean}
        retryAfter: {type: number, format: double, nullable: true}
        abandoned: {type: boolean, description: It is also `cancelled` if it was given up too early to tell anything.}
        segment: {type: string, nullable: true}
        metrics: {$ref: '#/components/schemas/MetricValues'}

    DecisionPage:
      type: object
      required: [decisions, latestRound]
      properties:
        decisions: {type: array, items: {$ref: '#/components/schemas/LoggedDecision'}}
        latestRound: {type: integer, format: int64}

    Loss:
      type: object
      required: [decisionId]
      properties:
        decisionId: {type: string}
        loss: {type: number, format: double, description: 'Lower is better. Finite, and within ±1e100. Required unless the call failed.'}
        failed: &failed
          type: boolean
          description: >-
            It counts as the greater of `loss` and `failureLoss`. It is refused if 3 × `tau` makes no sense as a failure's loss,
            as with a negative `tau`, until `failureLoss` is set. It also gives the metric `error` as 1 or 0, if the report
            leaves that out. From the first failure on, reports that say neither count as 0, and so do the earlier ones.
        retryAfter: &retryAfter
          type: number
          format: double
          minimum: 0
          maximum: 3600
          description: >-
            With `failed`, the seconds for which the arm rests in every segment, as in a 429. The call counts as a failure in
            `served`, but not in the arm's evidence.
        abandoned: &abandoned
          type: boolean
          description: The caller gave up after `loss`. Above the arm's mean it counts as a loss, and otherwise as a cancellation.
        metrics: {$ref: '#/components/schemas/MetricValues'}
    LossBatch:
      type: object
      required: [losses]
      properties:
        losses: {type: array, maxItems: 1000, items: {$ref: '#/components/schemas/Loss'}}
    LossResult:
      type: object
      required: [status]
      properties:
        decisionId: {type: string, nullable: true}
        status: {type: string, enum: [recorded, duplicate, conflict, expired, unknown, invalid]}
        detail: {type: string, description: Why the loss was not taken.}
    LossBatchResults:
      type: object
      required: [results]
      properties:
        results: {type: array, items: {$ref: '#/components/schemas/LossResult'}}

    History:
      type: object
      required: [observations]
      properties:
        observations: {type: array, items: {$ref: '#/components/schemas/Observation'}}
    Observation:
      type: object
      required: [arm]
      properties:
        arm: {type: string}
        loss: {type: number, format: double, description: Required unless the call failed.}
        failed: *failed
        retryAfter: *retryAfter
        abandoned: *abandoned
        metrics: {$ref: '#/components/schemas/MetricValues'}
        segment: {$ref: '#/components/schemas/Segment'}
    Observations:
      type: object
      required: [observations]
      properties:
        observations: {type: array, maxItems: 1000, items: {$ref: '#/components/schemas/Observation'}}
    Observed:
      type: object
      required: [imported]
      properties:
        imported: {type: integer}
    Reset:
      type: object
      required: [arms]
      properties:
        arms: {type: array, minItems: 1, maxItems: 1000, items: {$ref: '#/components/schemas/ArmName'}}
    Erasure:
      type: object
      required: [subject]
      properties:
        subject: {type: string, minLength: 1, maxLength: 256}
    Erased:
      type: object
      required: [decisions, sticky]
      properties:
        decisions: {type: integer, format: int64, description: Those that had the subject.}
        sticky: {type: boolean, description: Whether it had an arm of its own.}
    EvidenceList:
      type: object
      required: [evidence]
      properties:
        evidence: {type: array, items: {$ref: '#/components/schemas/Evidence'}}
    Evidence:
      type: object
      description: One metric of one arm, in common or in a segment, as weighted values.
      required: [arm, count, squaredWeight, sumSquares, values, weights]
      properties:
        arm: {type: string}
        metric: {type: string, description: '`loss` unless given.'}
        segment: {type: string}
        alone: {type: boolean, description: The segment decides from its own evidence.}
        count: {type: integer, format: int64}
        squaredWeight: {type: number, format: double, description: "The sum of the losses' squared weights; `count` without a half-life."}
        sumSquares: {type: number, format: double, description: The weighted sum of squared deviations from the mean.}
        values: {type: array, minItems: 1, maxItems: 64, items: {type: number, format: double}}
        weights: {type: array, minItems: 1, maxItems: 64, items: {type: number, format: double}}
    ArmPreview:
      type: object
      required: [key, count, mean, risk]
      properties:
        key: {type: string}
        count: {type: integer, format: int64}
        mean: {type: number, format: double}
        risk: {type: number, format: double}
        failed: {type: integer, format: int64, description: Those of `count` that were failed calls.}
        leftOut: {type: integer, format: int64, description: 'Rows that have no loss, or do not meet `where`.'}
    ArmRows:
      type: object
      required: [key, count, failed, leftOut]
      properties:
        key: {type: string}
        count: {type: integer, format: int64}
        failed: {type: integer, format: int64, description: Those of `count` that were failed calls.}
        leftOut: {type: integer, format: int64, description: 'Rows that have no loss, or do not meet `where`.'}
    Imported:
      type: object
      required: [imported, skipped, warnings]
      properties:
        imported: {type: integer, format: int64}
        skipped: {type: integer, format: int64, description: 'Rows that have no loss or no known arm, or do not meet `where`.'}
        warnings: {type: array, items: {type: string}, description: All that was skipped or guessed.}
        dryRun: {type: boolean, description: "It and the fields below are there only in a dry run, where the counts are what would be."}
        columns: {type: array, items: {type: string}, description: 'Of more than 40, the likely ones come first.'}
        armColumn: {type: string, nullable: true}
        lossColumn: {type: string, nullable: true}
        arms: {type: array, items: {$ref: '#/components/schemas/ArmPreview'}}
        suggestions: {type: array, items: {type: string}, description: 'The advice in the messages, each as a query to add.'}

    Status:
      type: object
      required: [key, policy, riskMeasure, alpha, tau, decisions, losses, pending, timedOut, imported, feasibility, regret, served, arms, cancelled, minimize, budgets, segments, tiedWith, attention]
      properties:
        key: {type: string}
        policy: {$ref: '#/components/schemas/Policy'}
        riskMeasure: {$ref: '#/components/schemas/RiskMeasure'}
        alpha: {type: number, format: double}
        tau: {type: number, format: double}
        decisions: {type: integer, format: int64}
        losses: {type: integer, format: int64, description: 'Decisions that have a loss, reported or timed out.'}
        pending: {type: integer, format: int64, description: 'Decisions that have none yet, and were not cancelled.'}
        timedOut: {type: integer, format: int64}
        imported: {type: integer, format: int64, description: 'Past losses and observations, which count as neither decisions nor `losses`.'}
        feasibility: {$ref: '#/components/schemas/Feasibility'}
        recommendedArm: {type: string, nullable: true, description: "The active arm that the rule prefers by the estimates, among the proven ones if there are any."}
        pinnedArm: {type: string, nullable: true}
        regret: {$ref: '#/components/schemas/Regret'}
        served: {$ref: '#/components/schemas/Served'}
        arms: {type: array, items: {$ref: '#/components/schemas/ArmStatus'}}
        cancelled: {type: integer, format: int64}
        minimize: {type: string}
        budgets: {type: array, items: {$ref: '#/components/schemas/MetricBudget'}}
        unit: {type: string, nullable: true}
        segments: {type: integer, description: How many the experiment has.}
        segment: {type: string, nullable: true, description: The one that this status is of.}
        mode: {type: string, nullable: true, description: 'Of a segment: `shared` or `alone`.'}
        tiedWith: {type: array, items: {type: string}, description: "Arms within budget whose means are within three standard errors of the recommended arm's."}
        attention: {type: array, items: {$ref: '#/components/schemas/Attention'}, description: Empty when all is well.}
        lift: {$ref: '#/components/schemas/Lift'}
        recentDecisions:
          type: integer
          format: int64
          description: How many of the experiment's last 1,000 decisions are in the log. For a segment, only its own among them count.
    Lift:
      type: object
      nullable: true
      description: >-
        The baseline's calls beside the learner's of the same periods. Null without a baseline, and for a segment. It starts
        afresh when the weights change, and when the last limit is removed. Pinned decisions, and a sticky subject's after its
        first, are on neither side.
      required: [baseline, learned]
      properties:
        baseline: {$ref: '#/components/schemas/LiftSide'}
        learned: {$ref: '#/components/schemas/LiftSide'}
        meanSaved: {type: number, format: double, nullable: true, description: 'For each call, in the metric that is minimised.'}
        meanSavedInterval:
          type: array
          nullable: true
          description: The 90% interval. Null until each side has 30 values.
          minItems: 2
          maxItems: 2
          items: {type: number, format: double}
        reason:
          type: string
          nullable: true
          description: >-
            Why `meanSaved` and its interval are null although calls were made: the sides shared an arm's limit, quota or
            capacity, so their difference is no saving. Any limit but a `maxShare` of 0 counts, even if it was never reached.
            Crowding counts from 50 calls in 10,000, or 500 in a million. Otherwise null.
    LiftSide:
      type: object
      required: [losses, metrics]
      properties:
        losses: {type: integer, format: int64}
        mean: {type: number, format: double, nullable: true}
        risk: {type: number, format: double, nullable: true}
        failureRate: {type: number, format: double, nullable: true}
        metrics: {$ref: '#/components/schemas/MetricMeans'}
    MetricMeans: {type: object, description: 'Means, by metric.', additionalProperties: {type: number, format: double}}
    Percentiles:
      type: object
      description: Of the loss. They are null until there are 2, 20 and 100 losses.
      properties:
        p50: {type: number, format: double, nullable: true}
        p95: {type: number, format: double, nullable: true}
        p99: {type: number, format: double, nullable: true}
    Attention:
      type: object
      required: [code, detail]
      properties:
        code:
          type: string
          description: >-
            By urgency: `unreadable`, `pinned-over-budget`, `none-within-budget`, `out-of-capacity`,
            `losses-not-arriving`, `arm-down`, `arm-silent`, `arm-refusing`, `arm-unused`, `over-limit`,
            `served-over-budget`, `metric-not-reported`, `segment-needed`,
            `saturated-tail` or `too-many-segments`. More values may come.
        arm: {type: string, nullable: true}
        segment: {type: string, nullable: true, description: Set if it concerns only that one.}
        detail: {type: string, description: 'What is wrong, and what can be done.'}
        excess: {$ref: '#/components/schemas/Excess'}
        causes:
          type: array
          items: {$ref: '#/components/schemas/Cause'}
          description: For `served-over-budget`, up to five, the largest first. It is empty if no setting is to blame.
    Excess:
      type: object
      nullable: true
      description: The figures of `pinned-over-budget`, of `served-over-budget`, and of the least risky arm for `none-within-budget`.
      required: [metric, risk, tau]
      properties:
        metric: {type: string}
        risk: {type: number, format: double}
        tau: {type: number, format: double}
        losses: {type: integer, nullable: true, description: 'For `served-over-budget`, how many recent losses the risk is of.'}
    Cause:
      type: object
      description: A setting that sent recent decisions to an arm, where those calls together were over budget.
      required: [kind, arm, decisions, outOf]
      properties:
        kind: {type: string, description: '`pin`, `baseline`, `limit`, `min-share`, `sticky` or `eligible-arms`. More values may come.'}
        arm: {type: string, description: The arm that got the calls.}
        decisions: {type: integer}
        outOf: {type: integer, description: The status's `recentDecisions`.}
        limitedArm:
          type: string
          nullable: true
          description: >-
            For a `limit`, the best arm if it has one. Null otherwise, as when that arm was resting after a `retryAfter`, or
            its limit has since been removed.
    Concern:
      type: object
      required: [key, attention]
      properties:
        key: {type: string}
        attention: {type: array, items: {$ref: '#/components/schemas/Attention'}}
    Concerns:
      type: object
      required: [experiments, truncated]
      properties:
        experiments: {type: array, items: {$ref: '#/components/schemas/Concern'}}
        truncated: {type: boolean, description: There were more experiments than were checked.}
    Feasibility:
      type: object
      required: [confident]
      properties:
        flag: {type: boolean, nullable: true, description: Whether `probability` is at least ½.}
        probability: {type: number, format: double, nullable: true, description: 'That some active arm meets every budget. The metrics are taken to be independent.'}
        confident: {type: boolean, description: 'The probability is under 0.05 or over 0.95, and rests on enough losses in the tail. A true flag must also survive the largest spike seen on any arm.'}
        lastDraw: {type: boolean, nullable: true, description: "The paper's flag: whether the latest draw had an arm within budget."}
    Regret:
      type: object
      description: >-
        Summed over the decisions served. A feasible instance has the first two, an infeasible one the third. Unless the basis is
        `truth`, decisions from before an incident keep the cost that they had then. Without safeguards there are no incidents, so an
        outage reprices the past. A shared segment bears its share of each arm's regret, whenever its own calls were made. With
        several metrics, the mean is that of the minimised one, and the risk that of the first budget that an arm misses.
      required: [basis]
      properties:
        basis: {type: string, enum: [estimated, truth]}
        suboptimality: {type: number, format: double, nullable: true}
        infeasibility: {type: number, format: double, nullable: true}
        risk: {type: number, format: double, nullable: true}
    Served:
      type: object
      description: All losses actually incurred.
      properties:
        mean: {type: number, format: double, nullable: true}
        risk: {type: number, format: double, nullable: true}
        recent: {$ref: '#/components/schemas/RecentLosses'}
    ArmStatus:
      type: object
      required: [key, active, decisions, losses, imported, timedOut, selectionProbability, pending, evidence, cancelled, metrics, enoughEvidence, proven]
      properties:
        key: {type: string}
        active: {type: boolean}
        decisions: {type: integer, format: int64}
        losses: {type: integer, format: int64}
        imported: {type: integer, format: int64}
        timedOut: {type: integer, format: int64}
        mean: {type: number, format: double, nullable: true}
        meanInterval: &interval
          type: array
          nullable: true
          description: The central 90% of the posterior, allowing for one worse loss than any seen. Null with too little evidence.
          minItems: 2
          maxItems: 2
          items: {type: number, format: double}
        stdDev: {type: number, format: double, nullable: true, description: Divides by the count less one.}
        risk: {type: number, format: double, nullable: true, description: Null until the arm has finished warm-up.}
        riskInterval: *interval
        feasibleProbability:
          type: number
          format: double
          nullable: true
          description: That it meets every budget. Null while the arm is retired or has too little evidence.
        selectionProbability: {type: number, format: double, description: 'That the next decision goes to this arm, unless it is a probe. It is a forecast; `recentShare` is the traffic.'}
        recentShare: {type: number, format: double, nullable: true, description: Its share of the status's `recentDecisions`. Null if there are none.}
        class:
          type: string
          nullable: true
          description: >-
            By the estimates. A `deceiver` is over budget and cheaper than the optimal arm. When no arm is within
            budget, the least risky one is `optimal`. Null for an arm that looks better than a proven one, but is not proven.
          enum: [optimal, suboptimal, infeasible, deceiver, null]
        pending: {type: integer, format: int64}
        evidence:
          type: integer
          format: int64
          description: The losses that its estimates rest on now. Incidents, resets and `halfLife` make it fewer than all.
        health:
          type: string
          nullable: true
          description: >-
            `learning` has not shown its tail yet, and `steady` has. `down` changed for the worse, and `recovering` is on
            its way back. `silent` has stopped getting losses. `refusing` keeps answering with a `retryAfter`, and the
            decisions for an `unused` arm keep being cancelled or abandoned. Null without safeguards, and when retired. More
            values may come.
        cancelled: {type: integer, format: int64}
        ruledOutBy: {type: string, nullable: true, description: "The first metric whose budget it misses by the estimates, or that it lacks."}
        metrics:
          type: object
          description: Those beside the loss, by name.
          additionalProperties: {$ref: '#/components/schemas/MetricStatus'}
        enoughEvidence: {type: boolean, description: "It has `3/(1-alpha)` values, and 20, under every budget. Until then it has no probability."}
        proven: {type: boolean, description: 'It is within budget on `2/(1-alpha)` values, and 20.'}
        inFlight:
          type: integer
          nullable: true
          description: Calls that are taken to be under way, in all segments. Unlike `pending`, it leaves out those that will never be reported. Null without safeguards.
        failed: {type: integer, format: int64, description: Calls that were reported as failed.}
        failureRate: {type: number, format: double, nullable: true, description: 'Their share of its evidence. Calls that timed out count in `timedOut` instead.'}
        percentiles: {$ref: '#/components/schemas/Percentiles'}
        loadCurve: &loadCurve
          type: array
          nullable: true
          description: >-
            Null until load seems to matter to some metric of the arm. The other figures are then those of its calls in
            the latest 1,500 to 3,000 rounds.
          items: {$ref: '#/components/schemas/LoadPoint'}
    LoadPoint:
      type: object
      description: What to expect from this load up to the next point's, by a smooth fit to all the points' calls. If load has not been shown to matter to the metric, all points share their figures.
      required: [inFlight, losses, mean, risk]
      properties:
        inFlight: {type: integer, description: The call itself is included.}
        losses: {type: integer, format: int64, description: The calls at this load that are remembered.}
        mean: {type: number, format: double}
        risk: {type: number, format: double}

    MetricStatus:
      type: object
      description: Only a metric with a budget has a risk and a probability.
      required: [count]
      properties:
        count: {type: integer, format: int64, description: The values that its estimates rest on.}
        mean: {type: number, format: double, nullable: true}
        meanInterval: *interval
        risk: {type: number, format: double, nullable: true}
        riskInterval: *interval
        probability: {type: number, format: double, nullable: true, description: That it is within its budget.}
        loadCurve: *loadCurve
    RecentLosses:
      type: object
      description: The latest 2,500 to 5,000, without those of segments that have another `tau`.
      required: [losses]
      properties:
        losses: {type: integer}
        mean: {type: number, format: double, nullable: true}
        risk: {type: number, format: double, nullable: true}
        failureRate: {type: number, format: double, nullable: true}
        percentiles: {$ref: '#/components/schemas/Percentiles'}
    SegmentList:
      type: object
      required: [segments]
      properties:
        segments: {type: array, items: {$ref: '#/components/schemas/SegmentSummary'}}
    SegmentSummary:
      type: object
      required: [segment, mode, tau, decisions, losses, pending, imported, served, armsDown]
      properties:
        segment: {type: string}
        mode: {type: string, description: '`shared` decides from the common evidence, and `alone` from its own.'}
        tau: {type: number, format: double}
        decisions: {type: integer, format: int64}
        losses: {type: integer, format: int64}
        pending: {type: integer, format: int64}
        imported: {type: integer, format: int64}
        recommendedArm: {type: string, nullable: true}
        served: {$ref: '#/components/schemas/Served'}
        armsDown: {type: array, items: {type: string}, description: "Those that are down for this segment, give no answer, or fail most calls."}
    IncidentPage:
      type: object
      required: [incidents, latestSequence]
      properties:
        incidents: {type: array, items: {$ref: '#/components/schemas/Incident'}}
        latestSequence: {type: integer, format: int64}
    Incident:
      type: object
      required: [sequence, arm, direction, round, at, before, after, metric]
      properties:
        sequence: {type: integer, format: int64, description: '1, 2, 3… without gaps.'}
        arm: {type: string}
        direction: {type: string, description: '`worse` or `better`.'}
        round: {type: integer, format: int64, description: The last round that was served before it was noticed.}
        at: {type: string, format: date-time}
        before: {$ref: '#/components/schemas/Profile'}
        after: {$ref: '#/components/schemas/Profile'}
        metric: {type: string, description: The one that changed.}
        segment: {type: string, nullable: true, description: Set if it concerns only that one.}
        cleared:
          type: boolean
          description: >-
            True for a `better` that only says that the arm is no longer down, although no recovery was seen. The arm was reset,
            or its bad calls turned out to be crowded or of another kind, or its slower figures have become its normal ones. If
            nothing newer is known, `after` repeats `before`. A reset clears a segment's own outage with that segment's next call.
            Deleting the segment, or turning safeguards off, clears nothing.
    Profile:
      type: object
      description: Estimates. Those after a change rest on the few losses that showed it.
      required: [mean, risk]
      properties:
        mean: {type: number, format: double}
        risk: {type: number, format: double}

    Traffic:
      type: object
      required: [sampled, step, steps]
      properties:
        sampled:
          type: boolean
          description: >-
            The range holds more than 30,000 decisions, of all segments together. The figures of its busier steps then come from an
            even sample, and their counts are scaled up.
        step: {type: string, description: The length of a step.}
        steps: {type: array, items: {$ref: '#/components/schemas/TrafficStep'}}
    TrafficStep:
      type: object
      description: Each figure is null without the losses for it.
      required: [at, decisions, losses, arms]
      properties:
        at: {type: string, format: date-time, description: Its start.}
        decisions: {type: integer, format: int64}
        losses: {type: integer, format: int64, description: 'The decisions that have a loss so far, reported or timed out.'}
        mean: {type: number, format: double, nullable: true}
        p95: {type: number, format: double, nullable: true, description: It needs 20 losses.}
        risk: {type: number, format: double, nullable: true, description: By the experiment's present `alpha`.}
        failureRate: {type: number, format: double, nullable: true, description: The share of the losses that were reported as `failed`.}
        timeoutRate: {type: number, format: double, nullable: true, description: The share of the losses that are timeouts.}
        arms: {type: array, items: {$ref: '#/components/schemas/TrafficArm'}, description: Those that had a decision.}
    TrafficArm:
      type: object
      required: [key, decisions, safeguards]
      properties:
        key: {type: string}
        decisions: {type: integer, format: int64}
        mean: {type: number, format: double, nullable: true}
        p95: {type: number, format: double, nullable: true}
        failureRate: {type: number, format: double, nullable: true}
        safeguards:
          type: object
          description: How many of the decisions had each `safeguard`.
          additionalProperties: {type: integer, format: int64}
    Timeline:
      type: object
      required: [key, points]
      properties:
        key: {type: string}
        points: {type: array, items: {$ref: '#/components/schemas/TimelinePoint'}}
    TimelinePoint:
      type: object
      description: The status as it was at that round. Counts are running totals.
      required: [round, at, losses, tau, regret, served, arms]
      properties:
        round: {type: integer, format: int64}
        at: {type: string, format: date-time}
        losses: {type: integer, format: int64}
        tau: {type: number, format: double}
        feasibilityProbability: {type: number, format: double, nullable: true}
        regret: {$ref: '#/components/schemas/Regret'}
        served: {$ref: '#/components/schemas/Served'}
        arms: {type: array, items: {$ref: '#/components/schemas/TimelineArm'}}
        cancelled: {type: integer, format: int64}
    TimelineArm:
      type: object
      required: [key, decisions]
      properties:
        key: {type: string}
        decisions: {type: integer, format: int64}
        mean: {type: number, format: double, nullable: true}
        risk: {type: number, format: double, nullable: true}
        metrics: {type: object, additionalProperties: {$ref: '#/components/schemas/Profile'}}

    SimulatedPolicy:
      type: string
      description: The last four exist only in simulations. `mean-ts` ignores the budget, as an ordinary bandit does.
      enum: [cvar-ts-empirical, cvar-ts-gaussian, cvar-ts-paper, cvar-ts-paper-narrow, mean-ts, rc-lcb, marab]
    SimulatedChoice:
      type: string
      description: A policy, or the balancer `least-connections`, whose result is under `balancers`.
      enum: [cvar-ts-empirical, cvar-ts-gaussian, cvar-ts-paper, cvar-ts-paper-narrow, mean-ts, rc-lcb, marab, least-connections]
    SimulatedSegment:
      type: object
      required: [key]
      properties:
        key: {$ref: '#/components/schemas/Segment'}
        share: {type: number, format: double, description: 'Of the calls, relative to the others. 1 unless given.'}
        tau: {type: number, format: double}
        arms:
          type: object
          nullable: true
          description: The losses of the arms that it meets otherwise, until their first change.
          additionalProperties: {$ref: '#/components/schemas/SimulatedMetric'}
    SimulatedArm:
      type: object
      description: Either `mean` and `stdDev`, or `samples` to draw from. All arms together may hold 200,000 samples.
      required: [key]
      properties:
        key: {$ref: '#/components/schemas/ArmName'}
        mean: {type: number, format: double}
        stdDev: {type: number, format: double, minimum: 0}
        samples: {type: array, nullable: true, minItems: 1, items: {type: number, format: double}}
        slots: &slots {type: integer, minimum: 1, maximum: 1000000, description: It serves so many calls at once and queues the rest. A change keeps them unless it says otherwise.}
        failureRate: &failureRate {type: number, format: double, minimum: 0, maximum: 1, description: The share of calls that fail. None unless given.}
        changes:
          type: array
          nullable: true
          description: What it becomes, by ascending round. All arms together may have 1,000.
          items: {$ref: '#/components/schemas/SimulatedChange'}
        metrics:
          type: object
          nullable: true
          description: Every metric that `minimize` and `budgets` name.
          additionalProperties: {$ref: '#/components/schemas/SimulatedMetric'}
    SimulatedMetric:
      type: object
      description: Either `mean` and `stdDev`, or `samples`. It is drawn apart from the loss.
      properties:
        mean: {type: number, format: double}
        stdDev: {type: number, format: double, minimum: 0}
        samples: {type: array, nullable: true, minItems: 1, items: {type: number, format: double}}
    SimulatedChange:
      type: object
      description: From this round on. Either `mean` and `stdDev`, or `samples`.
      required: [round]
      properties:
        round: {type: integer, minimum: 2}
        slots: *slots
        failureRate: *failureRate
        mean: {type: number, format: double}
        stdDev: {type: number, format: double, minimum: 0}
        samples: {type: array, nullable: true, minItems: 1, items: {type: number, format: double}}
        metrics:
          type: object
          nullable: true
          description: Those that change.
          additionalProperties: {$ref: '#/components/schemas/SimulatedMetric'}
    Samples:
      type: object
      required: [arms, losses, kept, skipped, warnings, columns]
      properties:
        arms: {type: array, items: {$ref: '#/components/schemas/SimulatedArm'}}
        losses: {type: integer, format: int64, description: Those in the file.}
        kept: {type: integer, format: int64, description: Those in `arms`.}
        skipped: {type: integer, format: int64, description: 'Rows that have no loss or no known arm, or do not meet `where`.'}
        warnings: {type: array, items: {type: string}, description: All that was skipped or guessed.}
        columns: {type: array, items: {type: string}, description: 'Of more than 40, the likely ones come first.'}
        armColumn: {type: string, nullable: true}
        lossColumn: {type: string, nullable: true}
        rows: {type: array, items: {$ref: '#/components/schemas/ArmRows'}, description: In the order of `arms`.}
        failureLoss: {type: number, format: double, nullable: true, description: What the failed calls count as. Null without any.}
        suggestions: {type: array, items: {type: string}, description: 'The advice in the messages, each as a query to add.'}
    NewSimulation:
      type: object
      description: The `riskMeasure` defaults to `cvar-paper` if every policy is one of the two `cvar-ts-paper` ones.
      required: [arms, tau]
      properties:
        arms: {type: array, minItems: 1, maxItems: 1000, items: {$ref: '#/components/schemas/SimulatedArm'}}
        alpha: {type: number, format: double, minimum: 0, maximum: 0.9999, default: 0.95}
        tau: {type: number, format: double}
        riskMeasure: {$ref: '#/components/schemas/RiskMeasure'}
        rho: {type: number, format: double, minimum: 0}
        gamma: {type: number, format: double}
        policies:
          type: array
          nullable: true
          description: By default `cvar-ts-empirical`, and with `callsPerSecond` also `least-connections`.
          minItems: 1
          items: {$ref: '#/components/schemas/SimulatedChoice'}
        callsPerSecond:
          type: number
          format: double
          minimum: 0.001
          maximum: 1000000
          description: Calls come at random at this rate, and are reported when they end. The loss is then the time in ms, with the wait.
        segments: {type: array, nullable: true, maxItems: 20, items: {$ref: '#/components/schemas/SimulatedSegment'}}
        limits: {$ref: '#/components/schemas/Limits'}
        failureLoss: {type: number, format: double, description: 3 × `tau` unless given.}
        horizon: {type: integer, minimum: 1, maximum: 1000000, default: 1000, description: Rounds in each run.}
        runs: {type: integer, minimum: 1, maximum: 10000, default: 100}
        feedbackDelay: {type: integer, minimum: 0, maximum: 1000000, default: 0, description: Decisions made before a loss arrives.}
        seed: {type: number, description: Any integer. Drawn if absent.}
        marabC: {type: number, format: double, minimum: 0, default: 1, description: The width of the bounds of `marab`.}
        safeguards: {type: boolean, default: false, description: For the four `cvar-ts` policies. It counts their size twice. With `callsPerSecond` it is true unless given.}
        minimize: {type: string, minLength: 1, maxLength: 64}
        budgets: {type: array, nullable: true, maxItems: 7, items: {$ref: '#/components/schemas/MetricBudget'}}
    SimulationList:
      type: object
      required: [simulations]
      properties:
        simulations: {type: array, items: {$ref: '#/components/schemas/Simulation'}}
    Simulation:
      type: object
      description: >-
        The fields from `alpha` on appear once it is done, and those from `warnings` on only for a backtest. In a backtest,
        `results` has Tailbound's side, and `balancers` has the log's own, as `as-logged`. `horizon` is less than `calls`
        if only some of the calls were replayed.
      required: [id, state, progress, createdAt]
      properties:
        id: {type: string}
        state: {type: string, enum: [queued, running, done, failed]}
        progress: {type: number, format: double, minimum: 0, maximum: 1}
        createdAt: {type: string, format: date-time}
        error: {type: string, nullable: true}
        alpha: {type: number, format: double}
        tau: {type: number, format: double}
        riskMeasure: {$ref: '#/components/schemas/RiskMeasure'}
        horizon: {type: integer}
        runs: {type: integer}
        feedbackDelay: {type: integer}
        seed: {type: number}
        instance: {$ref: '#/components/schemas/Instance'}
        bounds: {$ref: '#/components/schemas/Bounds'}
        results: {type: array, items: {$ref: '#/components/schemas/PolicyResult'}}
        callsPerSecond: {type: number, format: double, nullable: true}
        segments: {type: array, items: {$ref: '#/components/schemas/SegmentInstance'}}
        balancers: {type: array, items: {$ref: '#/components/schemas/BalancerResult'}}
        safeguards: {type: boolean}
        warnings: {type: array, items: {type: string}, description: "The file's warnings, and the assumptions that this log makes doubtful."}
        suggestions: {type: array, items: {type: string}, description: 'The advice in the warnings, as parts of a query.'}
        assumptions: {type: array, items: {type: string}}
        summary: {type: string, description: The result in plain words.}
        conclusion: {type: string, description: 'What the log shows of the saving, in plain words.'}
        saving: {$ref: '#/components/schemas/Saving'}
        calls: {type: integer}
        unit: {type: string, nullable: true, description: '`ms` or `s`, if the losses are known to be times.'}
        failureLoss: {type: number, format: double, nullable: true, description: Null if no call failed.}
        afterLearning: {$ref: '#/components/schemas/SimulatedCalls'}
        periods: {type: array, items: {$ref: '#/components/schemas/BacktestPeriod'}, description: Empty without a `timeColumn`.}
        columns: {type: array, items: {type: string}}
        armColumn: {type: string, nullable: true}
        lossColumn: {type: string, nullable: true}
    Saving:
      type: object
      description: The log's mean loss, less Tailbound's.
      required: [meanSaved]
      properties:
        meanSaved: {type: number, format: double}
        meanSavedInterval:
          type: array
          nullable: true
          description: Its two ends are meant to hold the truth for 90% of logs or more. Null for a log of fewer than 30 calls.
          items: {type: number, format: double}
    BacktestPeriod:
      type: object
      required: [time, calls, asLogged, tailbound]
      properties:
        time: {type: number, format: double, description: "That of its first call: seconds since 1970, or the column's own number."}
        calls: {type: integer}
        asLogged: {$ref: '#/components/schemas/PeriodOutcomes'}
        tailbound: {$ref: '#/components/schemas/PeriodOutcomes'}
    PeriodOutcomes:
      type: object
      required: [mean, failureRate]
      properties:
        mean: {type: number, format: double}
        failureRate: {type: number, format: double}
    SegmentInstance:
      type: object
      required: [key, share, instance]
      properties:
        key: {type: string}
        share: {type: number, format: double}
        instance: {$ref: '#/components/schemas/Instance'}
    BalancerResult:
      type: object
      required: [balancer, traffic, served]
      properties:
        balancer: {type: string}
        traffic: {type: array, items: {type: number, format: double}}
        served: {$ref: '#/components/schemas/SimulatedCalls'}
    SimulatedCalls:
      type: object
      description: What all calls met, with their waits and failures, on average over the runs.
      required: [mean, risk, failureRate, metrics]
      properties:
        mean: {type: number, format: double}
        p95: {type: number, format: double, description: Missing from a result of release 0.3.0.}
        risk: {type: number, format: double}
        failureRate: {type: number, format: double}
        metrics: {$ref: '#/components/schemas/MetricMeans'}
    Instance:
      type: object
      description: The truth about the arms at the horizon, with no wait for a slot.
      required: [feasible, optimalArm, arms]
      properties:
        feasible: {type: boolean}
        optimalArm: {type: string}
        arms: {type: array, items: {$ref: '#/components/schemas/InstanceArm'}}
    InstanceArm:
      type: object
      required: [key, mean, risk, class]
      properties:
        key: {type: string}
        mean: {type: number, format: double}
        risk: {type: number, format: double}
        class: {type: string, enum: [optimal, suboptimal, infeasible, deceiver]}
        metrics: {type: object, additionalProperties: {$ref: '#/components/schemas/Profile'}}
    Bounds:
      type: object
      nullable: true
      description: Theorems 1 to 4, as coefficients of ln n. Null but for steady Gaussian arms under `cvar-paper` with `alpha` above ½.
      properties:
        suboptimality: {$ref: '#/components/schemas/Bound'}
        infeasibility: {$ref: '#/components/schemas/Bound'}
        risk: {$ref: '#/components/schemas/Bound'}
    Bound:
      type: object
      nullable: true
      description: Null for a regret that the instance does not define, and where some arm's ξ leaves (0, 1).
      required: [lower, upper]
      properties:
        lower: {type: number, format: double}
        upper: {type: number, format: double}
    PolicyResult:
      type: object
      required: [policy, regret, wrongFlagRate, wrongLastDrawRate, confidentRate, overBudgetShare, lateOptimalShare, traffic]
      properties:
        policy: {$ref: '#/components/schemas/SimulatedPolicy'}
        regret: {$ref: '#/components/schemas/SimulatedRegrets'}
        wrongFlagRate: {type: number, format: double, description: Runs that end with a wrong or missing `flag`.}
        wrongLastDrawRate: {type: number, format: double, description: "The same for `lastDraw`, the paper's flag."}
        confidentRate: {type: number, format: double, description: Runs that end `confident`.}
        wrongWhenConfidentRate: {type: number, format: double, nullable: true, description: 'Of those, the ones with a wrong `flag`.'}
        overBudgetShare: {type: number, format: double, description: Rounds that went to arms over budget.}
        lateOptimalShare: {type: number, format: double, description: Rounds of the last fifth that went to an optimal arm.}
        traffic: {type: array, items: {type: number, format: double}, description: "Each arm's share of all rounds."}
        incidents: {type: number, format: double, description: The mean number of changes noticed in a run.}
        served: {$ref: '#/components/schemas/SimulatedCalls'}
    SimulatedRegrets:
      type: object
      properties:
        suboptimality: {$ref: '#/components/schemas/RegretCurve'}
        infeasibility: {$ref: '#/components/schemas/RegretCurve'}
        risk: {$ref: '#/components/schemas/RegretCurve'}
    RegretCurve:
      type: object
      nullable: true
      description: Over the runs, at the horizon and at up to 100 rounds on the way.
      required: [mean, curve]
      properties:
        mean: {type: number, format: double}
        stdDev: {type: number, format: double, nullable: true}
        curve: {type: array, items: {$ref: '#/components/schemas/CurvePoint'}}
    CurvePoint:
      type: object
      required: [round, mean]
      properties:
        round: {type: integer}
        mean: {type: number, format: double}
        stdDev: {type: number, format: double, nullable: true}

    EvaluationRequest:
      type: object
      properties:
        context:
          type: object
          description: '`targetingKey` is the subject, and `eligibleArms` and `segment` are as in a decision. Other attributes are ignored.'
          additionalProperties: true
    Evaluation:
      type: object
      required: [key, value, variant, reason, metadata]
      properties:
        key: {type: string}
        value: {type: string}
        variant: {type: string}
        reason: {type: string, enum: [SPLIT, TARGETING_MATCH, STATIC]}
        metadata: {type: object, additionalProperties: true}
    Evaluations:
      type: object
      required: [flags, metadata]
      properties:
        flags: {type: array, items: {$ref: '#/components/schemas/Evaluation'}}
        metadata: {type: object, additionalProperties: true}
    EvaluationFailure:
      type: object
      required: [errorCode, errorDetails]
      properties:
        key: {type: string}
        errorCode: {type: string, enum: [FLAG_NOT_FOUND, PARSE_ERROR, TARGETING_KEY_MISSING, INVALID_CONTEXT, GENERAL]}
        errorDetails: {type: string}

    Access:
      type: object
      required: [role]
      properties:
        role: {type: string, enum: [reader, client, admin]}
