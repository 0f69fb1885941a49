// Alerts for jobs that the service failed, and for uploads whose events never arrived.

param name string
param location string
param tags object

@description('Who is told. With none, the alerts show in the portal alone.')
param email string

resource insights 'Microsoft.Insights/components@2020-02-02' existing = {
  name: name
}

resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' existing = {
  name: name
}

resource recipients 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: name
  location: 'global'
  tags: tags
  properties: {
    groupShortName: 'MapLabel'
    enabled: true
    emailReceivers: empty(email) ? [] : [{ name: 'owner', emailAddress: email, useCommonAlertSchema: true }]
  }
}

// One alert for each cause, so that users' bad files can be told from faults of the service.
resource failedJobs 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = {
  name: '${name}-failed-jobs'
  location: location
  tags: tags
  properties: {
    displayName: 'MapLabel jobs failed'
    description: 'GET /api/maps lists the jobs with their errors.'
    severity: 2
    enabled: true
    scopes: [insights.id]
    evaluationFrequency: 'PT15M'
    windowSize: 'PT15M'
    criteria: {
      allOf: [
        {
          query: 'customMetrics | where name == "maplabel.jobs.failed" | project timestamp, valueSum, cause = tostring(customDimensions.cause)'
          metricMeasureColumn: 'valueSum'
          timeAggregation: 'Total'
          dimensions: [{ name: 'cause', operator: 'Include', values: ['*'] }]
          operator: 'GreaterThan'
          threshold: 0
          failingPeriods: { numberOfEvaluationPeriods: 1, minFailingPeriodsToAlert: 1 }
        }
      ]
    }
    // A new workspace has no metrics table yet.
    skipQueryValidation: true
    actions: { actionGroups: [recipients.id] }
  }
}

resource deadLetters 'Microsoft.Insights/metricAlerts@2018-03-01' = {
  name: '${name}-dead-letters'
  location: 'global'
  tags: tags
  properties: {
    description: 'Events of new uploads could not be delivered. They lie in dead-letters, and the next scheduled pass labels their blobs.'
    severity: 2
    enabled: true
    scopes: [topic.id]
    evaluationFrequency: 'PT15M'
    windowSize: 'PT15M'
    criteria: {
      'odata.type': 'Microsoft.Azure.Monitor.SingleResourceMultipleMetricCriteria'
      allOf: [
        {
          criterionType: 'StaticThresholdCriterion'
          name: 'dead-letters'
          metricNamespace: 'Microsoft.EventGrid/systemTopics'
          metricName: 'DeadLetteredCount'
          timeAggregation: 'Total'
          operator: 'GreaterThan'
          threshold: 0
        }
      ]
    }
    actions: [{ actionGroupId: recipients.id }]
  }
}
