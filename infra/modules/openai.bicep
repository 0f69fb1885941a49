// Azure OpenAI with one deployment, billed by the token. Keys are off.
param name string
param location string
param tags object = {}

@description('The identity of the Functions app.')
param principalId string

@description('Who may upload training files and fine-tune. Empty for nobody.')
param operatorPrincipalId string = ''

param modelName string

@description('Empty for the version that Azure offers by default.')
param modelVersion string

param sku string

@description('In thousands of tokens a minute.')
param capacity int

var openAiUser = '5e0bd9bd-7b93-4f28-af87-19fc36ad61bd'
var openAiContributor = 'a001fd3d-188f-4b5d-821b-7da978bf7442'

resource account 'Microsoft.CognitiveServices/accounts@2024-10-01' = {
  name: name
  location: location
  tags: tags
  kind: 'OpenAI'
  sku: { name: 'S0' }
  // Signing in with Entra ID needs a subdomain of its own.
  properties: { customSubDomainName: name, disableLocalAuth: true, publicNetworkAccess: 'Enabled' }
}

resource model 'Microsoft.CognitiveServices/accounts/deployments@2024-10-01' = {
  parent: account
  name: modelName
  sku: { name: sku, capacity: capacity }
  properties: { model: { format: 'OpenAI', name: modelName, version: empty(modelVersion) ? null : modelVersion } }
}

resource appMayAsk 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  name: guid(account.id, principalId, openAiUser)
  scope: account
  properties: {
    principalId: principalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', openAiUser)
  }
}

resource operatorMayTune 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (!empty(operatorPrincipalId)) {
  name: guid(account.id, operatorPrincipalId, openAiContributor)
  scope: account
  properties: {
    principalId: operatorPrincipalId
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', openAiContributor)
  }
}

output endpoint string = account.properties.endpoint
output deployment string = model.name
