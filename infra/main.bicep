targetScope = 'subscription'

@minLength(1)
@maxLength(60)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('Who may put maps into uploads and read labeled. Empty for nobody.')
param userId string = ''

@allowed(['User', 'Group', 'ServicePrincipal'])
param userType string = 'User'

@description('When changed maps are labelled again: six fields, from seconds, in UTC.')
param schedule string = '0 0 3 * * *'

param maximumInstances int = 40
param tilesInFlight int = 32
param maxWaitingJobs int = 100
param maxUploadBytes int = 200000000

@description('Adds Azure AI Search, for guidelines of your own.')
param useSearch bool = false

@description('Adds Azure OpenAI, which reads the guidelines and proposes places for labels.')
param useOpenAi bool = false

@description('A chat model that is open to new customers. Azure closes each about a year after its release.')
param openAiModel string = 'gpt-5.4-mini'

@description('Empty for the version that Azure offers by default.')
param openAiVersion string = ''

@description('GlobalStandard may process prompts in any region. DataZoneStandard and Standard keep them nearer.')
@allowed(['GlobalStandard', 'DataZoneStandard', 'Standard'])
param openAiSku string = 'GlobalStandard'

@description('In thousands of tokens a minute.')
param openAiCapacity int = 100

@description('An image built from inference/Dockerfile. Empty runs the area network in the Functions app.')
param areaImage string = ''

@description('Runs areaImage on a serverless T4, for which the subscription needs quota in this region.')
param areaUseGpu bool = true

@description('How long a job waits for the area service, whose GPU takes minutes to start from zero.')
param areaWaitSeconds int = 600

@secure()
@description('The key of the area service. Needed with areaImage.')
param areaKey string = ''

@description('The login server of the registry that holds areaImage, if it is private.')
param areaRegistry string = ''

@description('The resource id of a user-assigned identity that may pull from that registry.')
param areaRegistryIdentity string = ''

@description('Who is told of failed jobs and dead letters. Empty for nobody.')
param alertEmail string = ''

// Every resource has this name, which suits the strictest kind: a storage account.
var name = 'maplabel${uniqueString(subscription().id, environmentName, location)}'
var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identity 'modules/identity.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags }
}

module storage 'modules/storage.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags, principalId: identity.outputs.principalId, userId: userId, userType: userType }
}

module monitoring 'modules/monitoring.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags, principalId: identity.outputs.principalId }
}

module events 'modules/events.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags }
  dependsOn: [storage]
}

module alerts 'modules/alerts.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags, email: alertEmail }
  dependsOn: [monitoring, events]
}

module search 'modules/search.bicep' = if (useSearch) {
  scope: group
  params: { name: name, location: location, tags: tags, principalId: identity.outputs.principalId, operatorPrincipalId: userId }
}

module openAi 'modules/openai.bicep' = if (useOpenAi) {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    principalId: identity.outputs.principalId
    operatorPrincipalId: userId
    modelName: openAiModel
    modelVersion: openAiVersion
    sku: openAiSku
    capacity: openAiCapacity
  }
}

module areas 'modules/area-inference.bicep' = if (!empty(areaImage)) {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    image: areaImage
    key: areaKey
    useGpu: areaUseGpu
    logAnalyticsWorkspaceName: monitoring.outputs.workspaceName
    registryServer: areaRegistry
    registryIdentityId: areaRegistryIdentity
  }
}

module app 'modules/functions.bicep' = {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    maximumInstances: maximumInstances
    settings: {
      MAPLABEL_SCHEDULE: schedule
      MAPLABEL_TILES_IN_FLIGHT: string(tilesInFlight)
      MAPLABEL_MAX_WAITING_JOBS: string(maxWaitingJobs)
      MAPLABEL_MAX_UPLOAD_BYTES: string(maxUploadBytes)
      // An instance has 4 GB of memory, and only 0.8 GB of disk.
      MAPLABEL_SCRATCH_MEMORY: '1600'
      MAPLABEL_AZURE_IDENTITY: identity.outputs.clientId
      MAPLABEL_GUIDELINES: search.?outputs.endpoint ?? ''
      MAPLABEL_LLM: openAi.?outputs.endpoint ?? ''
      MAPLABEL_LLM_MODEL: openAi.?outputs.deployment ?? ''
      MAPLABEL_AREA_MODEL: areas.?outputs.url ?? ''
      MAPLABEL_AREA_WAIT: string(areaWaitSeconds)
      MAPLABEL_AREA_KEY: areaKey
    }
  }
  dependsOn: [storage]
}

output AZURE_RESOURCE_GROUP string = group.name
output MAPLABEL_RESOURCE_NAME string = name
output MAPLABEL_INDEX_URL string = search.?outputs.endpoint ?? ''
output MAPLABEL_URL string = app.outputs.url
