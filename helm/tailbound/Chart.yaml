apiVersion: v2
name: tailbound
description: Learns which option has the lowest mean loss while its tail risk stays within a budget.
type: application
version: 0.4.0
appVersion: 0.4.0
