"""The Help: the guide, the glossary, a list of topics and a page for each."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from analysis.help import all_topics, topics_by_section
from analysis.help._guide import glossary, guide


def help_index(request: HttpRequest) -> HttpResponse:
    context = {"guide": guide(), "sections": topics_by_section()}
    return render(request, "analysis/help/index.html", context)


def _guide(request: HttpRequest) -> HttpResponse:
    return render(request, "analysis/help/guide.html", {"page": guide()})


def _glossary(request: HttpRequest) -> HttpResponse:
    return render(request, "analysis/help/guide.html", {"page": glossary()})


def help_topic(request: HttpRequest, slug: str) -> HttpResponse:
    topic = next((topic for topic in all_topics() if topic.slug == slug), None)
    if topic is None:
        raise Http404
    related = [other for other in topics_by_section()[topic.section] if other is not topic]
    return render(request, "analysis/help/topic.html", {"topic": topic, "related": related})


urlpatterns = [
    path("help/", help_index, name="help"),
    path("help/guide/", _guide, name="help_guide"),
    path("help/glossary/", _glossary, name="help_glossary"),
    path("help/<slug:slug>/", help_topic, name="help_topic"),
]
