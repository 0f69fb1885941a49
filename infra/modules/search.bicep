// Azure AI Search for the guidelines. Keys are off: the app reads the index, and a person fills it with 'maplabel guidelines index'.
param name string
param location string
param tags object = {}

@description('The identity of the Functions app.')
param principalId string

@description('Who may create and fill the index. Empty for nobody.')
param operatorPrincipalId string = ''

@description('Search is billed by the hour while it exists, except on the free tier.')
@allowed(['free', 'basic', 'standard'])
param sku string = 'basic'

param indexName string = 'guidelines'

var indexDataReader = '1407120a-92aa-4202-b7e9-c0e197c71c8f'
var indexDataContributor = '8ebe5a00-799e-43f5-93ac-243d3dce84a7'
var serviceContributor = '7ca78c08-252a-4471-8644-bb5ff32d4ba0'

var grants = concat(
  [{ principal: principalId, role: indexDataReader, type: 'ServicePrincipal' }],
  empty(operatorPrincipalId)
    ? []
    : map([indexDataContributor, serviceContributor], role => { principal: operatorPrincipalId, role: role, type: null })
)

resource search 'Microsoft.Search/searchServices@2023-11-01' = {
  name: name
  location: location
  tags: tags
  sku: { name: sku }
  properties: { replicaCount: 1, partitionCount: 1, disableLocalAuth: true }
}

resource roles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for grant in grants: {
    name: guid(search.id, grant.principal, grant.role)
    scope: search
    properties: {
      principalId: grant.principal
      principalType: grant.type
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
    }
  }
]

@description('The URL of the index, as --guidelines takes it.')
output endpoint string = 'https://${search.name}.search.windows.net/indexes/${indexName}'
