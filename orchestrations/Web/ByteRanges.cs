using Azure;
using Azure.Storage.Blobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace MapLabel.Orchestrations.Web;

/// <summary>Range requests, by which a web map's page reads single tiles. Storage is asked for that range alone.</summary>
internal static class ByteRanges
{
    /// <summary>Sets the answer's status and headers. Anything but one range of bytes gets the whole file, as HTTP allows.</summary>
    public static async Task<HttpRange> ChooseAsync(HttpRequest request, BlobClient blob, CancellationToken cancellation)
    {
        var response = request.HttpContext.Response;
        response.Headers.AcceptRanges = "bytes";
        if (request.GetTypedHeaders().Range is not { Ranges.Count: 1, Unit.Value: "bytes" } asked)
            return default;

        var length = (await blob.GetPropertiesAsync(cancellationToken: cancellation)).Value.ContentLength;
        var range = asked.Ranges.Single();
        var first = range.From ?? Math.Max(0, length - range.To!.Value);
        var last = range.From is null ? length - 1 : Math.Min(range.To ?? length, length - 1);
        if (first > last)
        {
            response.StatusCode = StatusCodes.Status416RangeNotSatisfiable;
            response.GetTypedHeaders().ContentRange = new ContentRangeHeaderValue(length);
            return default;
        }

        response.StatusCode = StatusCodes.Status206PartialContent;
        response.GetTypedHeaders().ContentRange = new ContentRangeHeaderValue(first, last, length);
        return new HttpRange(first, last - first + 1);
    }
}
