import { App } from './app';
import { listen } from './host';

const app = new App(document.body);
listen((news) => app.receive(news));
